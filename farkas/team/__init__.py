"""Who runs when: retries, proofs and second opinions around the engines."""
