"""Simulates one shard."""

from pathlib import Path

from weibayes.pipeline.job import Job, log, run
from weibayes.pipeline.studies import Study


def main(job: Job) -> None:
    Study(**job.params.design).write_shard(Path(job.output[0]), range(*job.params.blocks), log.info)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
