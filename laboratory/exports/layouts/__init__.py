"""One module for each maker's way of laying out an export."""
