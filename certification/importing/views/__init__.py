"""Pages for imports, claims, and describing an imported product."""
