"""The config: its files, its schema, and the work that it asks for. Light, for the Snakefile."""
