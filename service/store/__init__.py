"""The job record, results and traces in Redis. Nothing outside this package knows a key name."""
