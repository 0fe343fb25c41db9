"""Seidel's randomized incremental algorithm."""
