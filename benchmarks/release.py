"""The builds and an analysis beside those of release 0.2.0, on the same libraries."""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from measuring import BIN, Figure, run

from weibayes import analyze
from weibayes.locations import SHIPPED

RELEASE = "1512f4f"
ROUNDS = 3


def _seconds(checkout: Path, command: Sequence[object], folder: str) -> float:
    return run(["env", f"PYTHONPATH={checkout / 'src'}", *command], Path(folder)).seconds


def _builds(checkout: Path, config: str) -> tuple[float, float]:
    """The cold build, and the best of three runs with nothing to do."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.yaml").write_text(config)
        snakemake = [BIN / "snakemake", "--snakefile", checkout / "Snakefile", "--cores", 2]
        cold, *again = (_seconds(checkout, snakemake, folder) for _ in range(4))
    return cold, min(again)


def _ratio(name: str, ours: Sequence[float], theirs: Sequence[float], most: float) -> Figure:
    ratios = [now / then for now, then in zip(ours, theirs, strict=True)]
    pairs = ", ".join(f"{now:.3g}/{then:.3g}" for now, then in zip(ours, theirs, strict=True))
    return Figure(name, statistics.median(ratios), f"the median of {pairs} s", most=most)


def _analyses(release: Path, folder: str) -> Iterator[Figure]:
    """Whole commands. The Weibull is not rejected in any of these, so no other model is fitted."""
    files = {"the bearing cage": (SHIPPED / "data/examples/bearing_cage.csv", 1.1)}
    for rows in (100, 100_000):
        lives = 1000 * np.random.default_rng(1).weibull(1.7, rows)
        table = np.column_stack([np.minimum(lives, 1500), lives < 1500])
        path = Path(folder, f"{rows}.csv")
        np.savetxt(path, table, "%.6g", ",", header="hours,status", comments="")
        assert not analyze(path).goodness_of_fit.rejected
        files[f"{rows:,} Weibull rows"] = path, 1.05
    for name, (path, most) in files.items():
        command = [BIN / "weibayes", "analyze", path]
        rounds = [
            [_seconds(each, command, folder) for each in (SHIPPED, release)] for _ in range(9)
        ]
        ours, theirs = np.min(rounds, axis=0)
        detail = f"{ours:.3f} against {theirs:.3f} s"
        yield Figure(
            f"`analyze` on {name}, as a multiple of 0.2.0's time", ours / theirs, detail, most=most
        )


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        release = Path(folder)
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=SHIPPED)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for checkout in (release, SHIPPED):
            subprocess.run([sys.executable, "-m", "compileall", "-q", checkout / "src"], check=True)
        yield from _analyses(release, folder)
        # The builds take turns, so that a busy spell slows both sides of a ratio.
        rounds = [(*_builds(SHIPPED, ""), *_builds(release, "")) for _ in range(ROUNDS)]
        papers = [
            [_builds(each, "study: null")[0] for each in (SHIPPED, release)] for _ in range(ROUNDS)
        ]
    without, theirs_without = zip(*papers, strict=True)
    cold, no_op, their_cold, their_no_op = zip(*rounds, strict=True)
    yield _ratio("Cold build, as a multiple of 0.2.0's time", cold, their_cold, most=1.5)
    yield _ratio("The same with no study on either side", without, theirs_without, most=1.15)
    yield _ratio("Run with nothing to do, as a multiple of 0.2.0's", no_op, their_no_op, most=1.3)
