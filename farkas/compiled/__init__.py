"""What every compiled loop builds on. Only solvers import it, as it loads numba."""
