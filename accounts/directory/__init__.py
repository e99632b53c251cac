"""Where an operator finds people and organisations, and decides on them."""
