"""People, organisations, roles and access."""
