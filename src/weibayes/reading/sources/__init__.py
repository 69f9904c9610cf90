"""From bytes or frames to a table of columns."""
