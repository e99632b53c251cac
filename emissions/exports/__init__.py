"""Spreadsheets and PDFs."""
