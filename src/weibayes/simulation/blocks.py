"""How replicates are cut into blocks, and blocks dealt to shards. Light, for the Snakefile."""

# Part of the shard format: the seeds belong to blocks of this size.
BLOCK_SIZE = 8192


def block_count(replicates: int) -> int:
    return -(-replicates // BLOCK_SIZE)


def block_size(block: int, replicates: int) -> int:
    """Only the last block may be short."""
    return min(BLOCK_SIZE, replicates - block * BLOCK_SIZE)


def deal(replicates: int, shards: int) -> list[range]:
    """The blocks of each shard, as evenly as they go. No shard is empty, so there may be fewer."""
    blocks = block_count(replicates)
    shards = min(shards, blocks)
    return [range(i * blocks // shards, (i + 1) * blocks // shards) for i in range(shards)]
