"""Draws one paper's figures."""

from pathlib import Path

from weibayes import papers
from weibayes.audit.results import Results
from weibayes.pipeline.job import Job, read_json, run, write_json
from weibayes.rendering.figures import render


def main(job: Job) -> None:
    results = Results.from_record(read_json(job.input.compared))
    folder = Path(job.output.folder)
    folder.mkdir(exist_ok=True)
    write_json(
        job.output.figures,
        render(papers.load(job.wildcards.paper, "figures").figures(results), folder),
    )


if __name__ == "__main__":
    run(main, globals()["snakemake"])
