"""Independent checkers. They import no algorithm."""
