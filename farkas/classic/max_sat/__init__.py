"""Weighted MAXSAT."""
