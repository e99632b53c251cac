"""Certificates, badges, dossiers and open data."""
