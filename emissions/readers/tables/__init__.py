"""From a sheet's grid to entries: first where the tables are, and then what their rows and columns mean."""
