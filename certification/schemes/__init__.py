"""The operator's work on schemes: drafts, their previews, confirmation and retirement."""
