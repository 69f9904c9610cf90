"""Prakash and Singh: Bayes estimates and prediction limits."""
