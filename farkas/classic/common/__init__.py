"""What the classic problems' algorithms share."""
