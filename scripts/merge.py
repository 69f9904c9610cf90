"""Merges one paper's shards."""

from pathlib import Path

from weibayes.pipeline.job import Job, run, write_json
from weibayes.pipeline.studies import Study


def main(job: Job) -> None:
    write_json(job.output[0], Study(**job.params.design).merge(map(Path, job.input)))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
