"""What follows from the fits: demonstrations, forecasts and comparisons."""
