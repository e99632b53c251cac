"""The forms of the planner and of the three-phase model."""
