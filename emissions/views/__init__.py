"""Pages of the laboratory and of the public emission database."""
