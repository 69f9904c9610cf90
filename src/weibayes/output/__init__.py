"""The types that describe output: warnings, tables, plots and JSON."""
