"""Maximum weight matching, and the perfect matchings that Christofides' algorithm needs."""
