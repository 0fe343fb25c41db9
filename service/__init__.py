"""The HTTP API, the store and the `farkas` command."""
