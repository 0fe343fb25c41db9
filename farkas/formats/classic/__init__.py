"""Readers for the classic problems' files."""
