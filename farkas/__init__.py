"""The mathematics of Farkas: problems, file formats, algorithms and checkers, free of any service."""

__version__ = "0.1.0"
