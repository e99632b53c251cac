"""What one cell says, by itself: its words, units, dates and numbers."""
