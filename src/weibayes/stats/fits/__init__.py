"""One fit for each assumption. Each answers for any quantity."""
