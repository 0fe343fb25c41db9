"""How a checker says no."""


class Refuted(Exception):
    """The message is the first test that failed."""
