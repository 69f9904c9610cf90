"""Shards of the first release, which recorded their settings but not their code or libraries."""

import contextlib
import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from weibayes import papers
from weibayes.errors import InputError
from weibayes.provenance.fingerprints import design_hash
from weibayes.shards.experiments import Experiment
from weibayes.simulation.blocks import Span
from weibayes.simulation.shards import read_shard
from weibayes.simulation.tally import block_streams

# What `sample_sum` gave with that release's code and libraries.
_SAMPLE_SUMS = {
    "prakash_singh": 31.31220462093895,
    "shanubhogue_jiheel": -6.659565434560706,
    "xie_yang_gaudoin": 11.059039246700987,
}


def format_1_design(experiment: Experiment) -> str:
    return design_hash([experiment.name, experiment.seed, experiment.replicates, experiment.cells])


def sample_sum(paper: str) -> float:
    """One number that moves with any of the sums of a small simulation of the printed cells."""
    tables = papers.load(paper, "tables").PAPER.tables
    cells = [table.inputs(label) for table in tables for label in table.labels]
    sums = papers.load(paper, "simulation").Simulation(cells).simulate(block_streams(0, 0), 64)
    values = np.concatenate([np.ravel(sums[name]) for name in sorted(sums)], dtype=float)
    return float((np.arcsinh(values) * np.cos(np.arange(values.size))).sum())


def usable_format_1(paths: Iterable[Path], experiment: Experiment) -> dict[Span, Path]:
    """Those of the same seed, replicates and cells, if today's code still simulates as theirs."""
    found, design = {}, format_1_design(experiment)
    for path in paths:
        with contextlib.suppress(InputError):
            shard = read_shard(path, sums=False)
            if shard.design == design:
                found[Span(shard.span.start, min(shard.span.stop, experiment.replicates))] = path
    then = _SAMPLE_SUMS.get(experiment.name, math.nan)
    return found if found and math.isclose(sample_sum(experiment.name), then, rel_tol=1e-9) else {}
