"""Reads one life-test file."""

from pathlib import Path

from weibayes.options import ReadOptions
from weibayes.pipeline.job import Job, run, write_json
from weibayes.pipeline.life_tests import as_record
from weibayes.reading.reader import read_file


def main(job: Job) -> None:
    reading = read_file(Path(job.input[0]), ReadOptions(**job.params.options))
    write_json(job.output[0], vars(reading) | {"test": as_record(reading.test)})


if __name__ == "__main__":
    run(main, globals()["snakemake"])
