"""Routing with the least congestion."""
