"""Finding, checking and compiling translations, without gettext."""
