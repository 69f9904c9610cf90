"""One paper's simulation, cut into shards and put together again."""

import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from weibayes import papers
from weibayes.pipeline.fingerprints import design_hash
from weibayes.simulation.blocks import block_count
from weibayes.simulation.shards import merge_shards, write_shard
from weibayes.simulation.tally import run_blocks

PROGRESS_SECONDS = 10


class Study:
    def __init__(self, paper: str, seed: int, replicates: int, settings: Mapping[str, Any]):
        cells = papers.load(paper, "tables").PAPER.all_cells(settings)
        self._seed, self._replicates = seed, replicates
        self._design = design_hash([paper, seed, replicates, cells])
        self._simulation = papers.load(paper, "simulation").Simulation(cells)

    def write_shard(self, path: Path, blocks: range, report: Callable[[str], object]) -> None:
        started = reported = time.monotonic()

        def progress(done: int) -> None:
            nonlocal reported
            now = time.monotonic()
            if done in (1, len(blocks)) or now - reported >= PROGRESS_SECONDS:
                left = (now - started) / done * (len(blocks) - done)
                report(f"{done:,} of {len(blocks):,} blocks; about {left:.0f} s left")
                reported = now

        tally = run_blocks(
            self._simulation.simulate,
            blocks,
            seed=self._seed,
            replicates=self._replicates,
            progress=progress,
        )
        write_shard(path, tally, blocks=blocks, design=self._design)

    def merge(self, paths: Iterable[Path]) -> list[dict[str, Any]]:
        """What the simulation says of each cell."""
        tally = merge_shards(paths, blocks=block_count(self._replicates), design=self._design)
        return list(self._simulation.summarise(tally.totals(), self._replicates))
