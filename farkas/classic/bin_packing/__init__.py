"""Bin packing, and the packing methods that makespan borrows."""
