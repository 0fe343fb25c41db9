"""Our branch and bound."""
