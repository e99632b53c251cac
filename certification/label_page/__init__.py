"""A label's public page, and the evidence behind it."""
