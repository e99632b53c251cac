"""Mending mistakes in a case or a label, with a reason and on the record."""
