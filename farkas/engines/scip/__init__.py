"""SCIP, and SoPlex as its LP solver, through PySCIPOpt."""
