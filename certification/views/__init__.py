"""Pages of applications and of the registry."""
