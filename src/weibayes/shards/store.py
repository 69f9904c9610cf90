"""The shards in a folder: which of them a run can use, and which it must still simulate."""

import re
import zipfile
from pathlib import Path

from weibayes.shards.experiments import Experiment
from weibayes.simulation.blocks import Span, best_cover, deal, uncovered


def shard_name(design: str, span: Span) -> str:
    return f"{design}_{span.start}-{span.stop}.npz"


def usable_shards(folder: Path, experiment: Experiment) -> dict[Span, Path]:
    """The files that serve this experiment, each under the replicates that it supplies."""
    found = {}
    for path in sorted(folder.glob(f"{experiment.design}_*.npz")):
        named = re.fullmatch(r"\w+_(\d+)-(\d+)", path.stem)
        # A copy that was cut short lacks the end of its archive.
        if named and zipfile.is_zipfile(path):
            span = Span(int(named[1]), int(named[2])).within(experiment.replicates)
            if span:
                found[span] = path
    if old := sorted(folder.glob("*_of_*.npz")):
        from weibayes.shards.earlier_releases import usable_format_1  # needs NumPy

        found = usable_format_1(old, experiment) | found
    return {span: found[span] for span in best_cover(found)}


def missing_shards(folder: Path, experiment: Experiment, shards: int) -> list[str]:
    """The names of the files that would complete the experiment."""
    gaps = uncovered(deal(experiment.replicates, shards), usable_shards(folder, experiment))
    return [shard_name(experiment.design, span) for span in gaps]
