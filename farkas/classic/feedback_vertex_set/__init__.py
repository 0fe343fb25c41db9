"""Feedback vertex sets of undirected graphs."""
