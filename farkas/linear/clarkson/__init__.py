"""Clarkson's sampling around a small dense simplex method."""
