"""Decides whether an algorithm can take a problem with the options asked for. Nothing asked is ignored."""
