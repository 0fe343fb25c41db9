"""Kills the parts of a service at random under load, and then holds it to its promise."""
