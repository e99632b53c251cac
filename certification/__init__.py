"""Applications, decisions, certificates and the public registry."""
