"""What a newcomer reads first: how to apply, and what an operator does on the first day."""
