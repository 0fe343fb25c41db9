"""A blueprint per module."""
