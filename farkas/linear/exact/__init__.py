"""Exact answers to linear programs, from a floating-point basis."""
