"""The workflow as a user runs it, each time in an empty folder."""

import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml
from measuring import BIN, Figure, Usage, run

from weibayes.locations import SHIPPED

SNAKEMAKE = [BIN / "snakemake", "--snakefile", SHIPPED / "Snakefile"]
COVERAGE = "results/work/xie_yang_gaudoin/simulated.json"


def in_empty_folder(*arguments: object, cores: int = 2, **config: int) -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.yaml").write_text(yaml.safe_dump(config))
        return run([*SNAKEMAKE, *arguments, "--cores", cores], Path(folder))


def builds() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        cold, *again = (run([*SNAKEMAKE, "--cores", 2], Path(folder)) for _ in range(4))
        Path(folder, "Snakefile").write_text("rule all:\n    input: 'Snakefile'\n")
        empty = min(run([BIN / "snakemake", "--cores", 2], Path(folder)) for _ in range(3))
    yield Figure("Cold build on two cores, s", cold.seconds, most=45)
    yield Figure("Largest process of that build, MB", cold.megabytes, most=500)
    detail = f"a workflow with no jobs takes {empty.seconds:.1f} s"
    yield Figure("Run with nothing to do, s", min(again).seconds, detail, most=3)
    # A block for each shard, in every paper.
    replicates = dict.fromkeys(("replicates", "risk_replicates"), 10**7)
    dry = in_empty_folder("--dry-run", shards=1000, **replicates)
    yield Figure("Dry run with 1,000 shards a paper, s", dry.seconds, most=20)


def scaling() -> Iterator[Figure]:
    shard = (
        "import sys, yaml, pathlib; from weibayes.shards import experiments, jobs;"
        "name, span = 'xie_yang_gaudoin', jobs.Span(0, int(sys.argv[2]));"
        "grid = yaml.safe_load(open(sys.argv[1]))['papers'][name];"
        "run = experiments.Experiment(name, 0, span.stop, grid, {});"
        "jobs.simulate_shard(pathlib.Path(jobs.shard_name(run.design, span)), run, span, print)"
    )
    with tempfile.TemporaryDirectory() as folder:
        # Ten small runs stand around the large one, so that both sides meet the same load.
        runs = [
            run([BIN / "python", "-c", shard, SHIPPED / "config.yaml", n], Path(folder))
            for n in [10**6] * 5 + [10**7] + [10**6] * 5
        ]
    large = runs.pop(5)
    small = Usage(*map(statistics.mean, zip(*runs, strict=True)))
    detail = f"{small.seconds:.1f} s for 10⁶ replicates, {large.seconds:.1f} s for 10⁷"
    yield Figure(
        "A shard's time at ten times the replicates, as a multiple",
        large.seconds / small.seconds,
        detail,
        most=11,
    )
    detail = f"{small.megabytes:.1f} and {large.megabytes:.1f} MB"
    yield Figure(
        "Its memory as a multiple, to the nearest per cent",
        round(large.megabytes / small.megabytes, 2),
        detail,
        most=1,
    )


def two_cores() -> Figure:
    def simulation(cores: int) -> float:
        return in_empty_folder(COVERAGE, cores=cores, replicates=2 * 10**7, shards=2).seconds

    two, one, two_again = map(simulation, (2, 1, 2))
    detail = f"{one:.0f} s for 2 × 10⁷ replicates, between runs of {two:.0f} and {two_again:.0f} s"
    return Figure("Speed-up on two cores", 2 * one / (two + two_again), detail, least=1.7)


def figures() -> Iterator[Figure]:
    yield from builds()
    yield from scaling()
    yield two_cores()
