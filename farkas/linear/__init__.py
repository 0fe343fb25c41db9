"""Algorithms for linear programs."""
