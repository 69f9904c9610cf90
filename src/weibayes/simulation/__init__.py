"""Monte Carlo: blocks of replicates, shards of blocks, and what is simulated in them."""
