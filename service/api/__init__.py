"""The Flask API. It validates, stores and answers; it never solves."""
