"""Results as files for people: CSV, LaTeX, figures and HTML."""
