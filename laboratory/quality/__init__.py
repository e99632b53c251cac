"""Reading an instrument's quality control: what was in force, and what a failure touches."""
