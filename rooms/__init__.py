"""The room planner. It stores nothing: a plan is its address."""
