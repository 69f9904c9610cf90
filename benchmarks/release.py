"""The cold build beside that of the first release, on the same libraries."""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measuring import BIN, Figure, run

from weibayes.locations import SHIPPED

FIRST_RELEASE = "e39b87f"
ROUNDS = 5


def cold_build(checkout: Path, config: str = "") -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.yaml").write_text(config)
        snakemake = [BIN / "snakemake", "--snakefile", checkout / "Snakefile", "--cores", 2]
        return run(["env", f"PYTHONPATH={checkout / 'src'}", *snakemake], Path(folder)).seconds


def _ratio(name: str, ours: list[float], theirs: list[float], most: float) -> Figure:
    ratios = [now / then for now, then in zip(ours, theirs, strict=True)]
    pairs = ", ".join(f"{now:.1f}/{then:.1f}" for now, then in zip(ours, theirs, strict=True))
    return Figure(name, statistics.median(ratios), f"the median of {pairs} s", most=most)


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=SHIPPED)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for checkout in (Path(folder), SHIPPED):
            subprocess.run([sys.executable, "-m", "compileall", "-q", checkout / "src"], check=True)
        # The builds take turns, so that a busy spell slows both sides of a ratio.
        rounds = [
            (cold_build(SHIPPED, "study: null"), cold_build(Path(folder)), cold_build(SHIPPED))
            for _ in range(ROUNDS)
        ]
    without, theirs, whole = map(list, zip(*rounds, strict=True))
    yield _ratio("Cold build without the study, over the first release's", without, theirs, 0.75)
    yield _ratio("With the study", whole, theirs, most=1.25)
