"""The analysis of an accelerated test, at its use stress."""
