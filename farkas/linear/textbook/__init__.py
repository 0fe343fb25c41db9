"""The simplex method as textbooks give it, for watching: in floating point, or in rationals."""
