"""The API of imports, claims, and describing an imported product."""
