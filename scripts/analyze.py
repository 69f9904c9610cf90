"""Analyses one data set."""

from weibayes.analysis.run import analyze_reading
from weibayes.options import AnalysisOptions
from weibayes.pipeline.job import Job, read_json, run, write_json
from weibayes.reading.reader import Reading
from weibayes.stats.life_test import LifeTest


def main(job: Job) -> None:
    record = read_json(job.input[0])
    reading = Reading(LifeTest(**record["test"]), record["account"], record["warnings"])
    analysis = analyze_reading(reading, AnalysisOptions(**job.params.options))
    write_json(job.output[0], analysis.to_dict(), indent=2)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
