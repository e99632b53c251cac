"""Issuing a certificate once, signing and storing it, and telling whether a file is one of ours."""
