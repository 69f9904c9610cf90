"""What was observed, the design that gave it, and its likelihood."""
