"""Retesting labelled products: the yearly sample, and orders to laboratories."""
