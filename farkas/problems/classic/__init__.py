"""The classic problems in memory, each with its JSON form and the wording of its solution."""
