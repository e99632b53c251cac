"""Published tests that ship with the product, and their import."""
