"""Tests one paper's conclusions, and draws its figures."""

from pathlib import Path

from weibayes import papers
from weibayes.audit.results import Results
from weibayes.pipeline.job import Job, read_json, run, write_json
from weibayes.rendering.figures import render


def main(job: Job) -> None:
    name, folder = job.wildcards.paper, Path(job.output.folder)
    results = Results.from_record(read_json(job.input.compared))
    claims = papers.load(name, "claims").claims(results)
    write_json(job.output.claims, [claim._asdict() for claim in claims])
    folder.mkdir(exist_ok=True)
    write_json(job.output.figures, render(papers.load(name, "figures").figures(results), folder))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
