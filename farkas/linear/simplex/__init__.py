"""The sparse revised simplex method with bounded variables, dual and primal."""
