"""Many small problems as one job."""
