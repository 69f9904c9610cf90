"""Writes the HTML pages."""

import csv
from pathlib import Path

from weibayes import papers
from weibayes.audit.results import Results
from weibayes.pipeline.job import Job, read_json, run
from weibayes.rendering.html import analysis_page
from weibayes.rendering.main_page import Chapter, main_page


def main(job: Job) -> None:
    with Path(job.input.claims[0]).open(encoding="utf-8", newline="") as file:
        claims = list(csv.DictReader(file))
    chapters = []
    for name, compared, figures in zip(
        job.params.papers, job.input.records, job.input.figures, strict=True
    ):
        record = read_json(compared)
        results = Results.from_record(record)
        chapters.append(
            Chapter(
                name,
                papers.load(name, "tables").PAPER,
                papers.load(name, "about").about(results),
                results,
                record["tables"],
                [claim for claim in claims if claim["paper"] == name],
                read_json(figures),
                papers.module_name(name, "figures"),
            )
        )
    page = main_page(chapters, job.params.datasets, job.params.provenance)
    Path(job.output.page).write_text(page, encoding="utf-8")
    for path, *inputs in zip(
        job.output.dataset_pages, job.input.analyses, job.input.dataset_figures, strict=True
    ):
        Path(path).write_text(analysis_page(*map(read_json, inputs)), encoding="utf-8")


if __name__ == "__main__":
    run(main, globals()["snakemake"])
