"""CP-SAT, from OR-Tools."""
