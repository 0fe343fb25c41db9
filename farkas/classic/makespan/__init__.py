"""Scheduling on identical machines."""
