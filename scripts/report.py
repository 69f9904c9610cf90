"""Writes the main page and the table of conclusions."""

from pathlib import Path

from weibayes import papers
from weibayes.audit.results import Results
from weibayes.pipeline.job import Job, read_json, run
from weibayes.pipeline.origins import Origin
from weibayes.pipeline.provenance import provenance
from weibayes.pipeline.software import versions_in_use
from weibayes.rendering.csv_files import write_csv
from weibayes.rendering.main_page import Chapter, main_page


def main(job: Job) -> None:
    chapters = []
    for name, compared, claims, figures in zip(
        job.params.papers, job.input.compared, job.input.claims, job.input.figures, strict=True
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
                read_json(claims),
                read_json(figures),
                papers.module_name(name, "figures"),
            )
        )
    rows = [{"paper": chapter.name, **claim} for chapter in chapters for claim in chapter.claims]
    write_csv(Path(job.output.claims), rows, ["paper", "id", "claim", "verdict", "evidence"])
    origins = [Origin.read(Path(file)) for file in job.input.origins]
    made = provenance(origins, versions_in_use(), job.params.commit)
    page = main_page(chapters, job.params.datasets, made)
    Path(job.output.page).write_text(page, encoding="utf-8")


if __name__ == "__main__":
    run(main, globals()["snakemake"])
