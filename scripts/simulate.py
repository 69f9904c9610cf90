"""Simulates one shard."""

from pathlib import Path

from weibayes.pipeline.job import Job, log, run
from weibayes.shards.experiments import Experiment
from weibayes.shards.jobs import simulate_shard
from weibayes.simulation.blocks import Span


def main(job: Job) -> None:
    span = Span(int(job.wildcards.start), int(job.wildcards.stop))
    simulate_shard(Path(job.output.shard), Experiment(**job.params.experiment), span, log.info)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
