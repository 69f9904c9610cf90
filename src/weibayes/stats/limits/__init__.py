"""How limits are found: pivots, likelihood regions, and the average over the shape."""
