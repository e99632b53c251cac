"""The cells outside the tables: titles, conditions, footers and footnotes."""
