"""Programs of binary variables that give each item one of its choices: colouring, and generalized assignment."""
