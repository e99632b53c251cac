"""Knowing the applicant: who the company is, where the product is made, and its acceptance of the agreement."""
