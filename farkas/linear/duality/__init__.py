"""What duality tells a user, after any algorithm."""
