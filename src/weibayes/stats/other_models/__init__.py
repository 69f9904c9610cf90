"""Distributions other than the Weibull, fitted as a check on it."""
