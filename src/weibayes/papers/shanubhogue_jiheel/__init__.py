"""Shanubhogue and Jiheel: shrinkage and pre-test estimators."""
