"""Small models of every awkward kind, with their truth from enumeration in rationals."""
