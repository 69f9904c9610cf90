"""How replicates are cut into blocks, and blocks dealt to shards. Light, for the Snakefile."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

# Part of the shard format: the seeds belong to blocks of this size.
BLOCK_SIZE = 8192


class Span(NamedTuple):
    """The replicates from `start`, which begins a block, up to `stop`."""

    start: int
    stop: int

    @property
    def blocks(self) -> range:
        return range(self.start // BLOCK_SIZE, block_count(self.stop))

    def within(self, replicates: int) -> "Span | None":
        """What a run of `replicates` can use of these sums.

        A short last block has other draws than a whole one, so only a run that ends there uses it.
        """
        stop = self.stop if self.stop == replicates else self.stop - self.stop % BLOCK_SIZE
        return Span(self.start, stop) if self.start < stop <= replicates else None


def block_count(replicates: int) -> int:
    return -(-replicates // BLOCK_SIZE)


def block_size(block: int, replicates: int) -> int:
    """Only the last block may be short."""
    return min(BLOCK_SIZE, replicates - block * BLOCK_SIZE)


def deal(replicates: int, shards: int) -> list[Span]:
    """Each shard's replicates, as evenly as blocks go. None is empty, so there may be fewer."""
    blocks = block_count(replicates)
    shards = min(shards, blocks)
    starts = [i * blocks // shards * BLOCK_SIZE for i in range(shards)]
    return [Span(*ends) for ends in zip(starts, [*starts[1:], replicates], strict=True)]


def best_cover(spans: Iterable[Span]) -> list[Span]:
    """Those of `spans` that hold the most replicates between them with no overlap, in order."""
    ordered = sorted(spans, key=lambda span: (span.stop, span.start))
    stops = [span.stop for span in ordered]
    # most[i] is the most that the first i spans can hold.
    most = [0]
    for span in ordered:
        with_it = most[bisect_right(stops, span.start)] + span.stop - span.start
        most.append(max(most[-1], with_it))
    chosen, count = [], len(ordered)
    while count:
        if most[count] == most[count - 1]:
            count -= 1
        else:
            chosen.append(ordered[count - 1])
            count = bisect_right(stops, chosen[-1].start)
    return chosen[::-1]


def uncovered(wanted: Iterable[Span], held: Iterable[Span]) -> list[Span]:
    """The parts of `wanted` that are not `held`. Each list is in order, with no overlap."""
    gaps, later = [], iter(held)
    cover = next(later, None)
    for start, stop in wanted:
        while start < stop:
            if cover is None or stop <= cover.start:
                gaps.append(Span(start, stop))
                break
            if start < cover.start:
                gaps.append(Span(start, cover.start))
            start = max(start, cover.stop)
            if cover.stop <= stop:
                cover = next(later, None)
    return gaps
