"""Set cover, and vertex cover and independent set as cases of it."""
