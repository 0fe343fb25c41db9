"""Getting a verdict the evidence that its check needs."""
