"""The stored shards of each experiment: their names, their reuse and their merging."""
