"""The operator's questions: how the work is moving, and whether one laboratory's differs from the rest."""
