"""Starts the parts of the service, and keeps them running."""
