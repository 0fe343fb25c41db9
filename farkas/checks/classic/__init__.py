"""A checker per classic problem. It works out feasibility, cost and bounds from the input alone.

Dual solutions are priced in Lagrangian form: whatever a dual oversteps is charged to its bound. So any non-negative
numbers give a true bound, and no tolerance can make a false one.
"""
