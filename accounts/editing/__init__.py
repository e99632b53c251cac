"""Edits that never erase someone else's: `edit_page` for a form, and `accounts.editing.api.Versioned` for the API."""

from accounts.editing.pages import edit_page

__all__ = ["edit_page"]
