"""The classic problems' algorithms: a module or folder per problem, on the parts in `common`."""
