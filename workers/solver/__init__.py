"""The solver process: it warms up once, then solves what its worker sends. It never touches the store."""
