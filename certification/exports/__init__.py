"""Certificates and dossiers."""
