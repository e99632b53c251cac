"""Forms of the laboratory and of the public tools."""
