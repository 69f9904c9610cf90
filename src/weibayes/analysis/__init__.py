"""The papers' methods, applied to a user's own life test."""
