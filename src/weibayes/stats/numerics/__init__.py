"""Arrays, checks of arguments, roots, and sums over many rows."""
