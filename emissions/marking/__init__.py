"""A file shown back as its own sheets, each cell marked by its role. Pages, the API and the command line share it."""
