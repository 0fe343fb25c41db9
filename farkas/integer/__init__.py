"""Algorithms for integer programs."""
