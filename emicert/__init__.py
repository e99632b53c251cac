"""Certification of low-emission building materials."""
