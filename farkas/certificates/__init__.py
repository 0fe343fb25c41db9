"""Certificates as files: writing one for a result, and verifying one offline."""
