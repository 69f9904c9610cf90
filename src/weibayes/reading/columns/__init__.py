"""A table of columns, and what their names and cells could mean."""
