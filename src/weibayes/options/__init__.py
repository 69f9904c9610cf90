"""The options of an analysis and of a plan, for the command line, Python and the config."""
