"""Programs of binary variables whose rows only forbid pairs: set packing, independent set, vertex cover."""
