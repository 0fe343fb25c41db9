"""Algorithms for linear programs, and the way from their claims to a result."""
