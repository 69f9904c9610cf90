"""Our own study: how often each kind of limit errs, and how wide it is."""

NAME = "study"
