"""The papers' estimators and their risks."""
