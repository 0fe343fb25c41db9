"""The RQ worker and its warm solver process."""
