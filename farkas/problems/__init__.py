"""What can be asked, and its form in memory and in the store."""
