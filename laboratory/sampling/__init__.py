"""The sampling sheet: planning its tubes, correcting them, and printing it."""
