"""Draws one data set's plots."""

from weibayes.analysis.figures import figures
from weibayes.pipeline.job import Job, read_json, run, write_json
from weibayes.rendering.figures import render
from weibayes.stats.life_test import LifeTest


def main(job: Job) -> None:
    test = LifeTest(**read_json(job.input.reading[0])["test"])
    write_json(job.output[0], render(figures(test, read_json(job.input.analysis[0]))))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
