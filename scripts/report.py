"""Writes the main page and the table of conclusions."""

from pathlib import Path

from weibayes.pipeline.job import Job, read_json, run
from weibayes.pipeline.origins import Origin
from weibayes.pipeline.provenance import provenance
from weibayes.provenance.software import versions_in_use
from weibayes.rendering.csv_files import write_csv
from weibayes.rendering.main_page import Chapter, StudyChapter, main_page


def main(job: Job) -> None:
    files = zip(job.params.papers, job.input.compared, job.input.examined, strict=True)
    chapters = [
        Chapter(name, read_json(compared), read_json(examined))
        for name, compared, examined in files
    ]
    rows = [{"paper": each.name, **claim.to_row()} for each in chapters for claim in each.claims]
    write_csv(Path(job.output.claims), rows, ["paper", "id", "claim", "verdict", "evidence"])
    origins = [Origin.read(Path(file)) for file in job.input.origins]
    made = provenance(origins, versions_in_use(), job.params.commit)
    study = StudyChapter(read_json(job.input.study[0])) if job.input.study else None
    page = main_page(chapters, study, job.params.datasets, job.params.plans, made)
    Path(job.output.page).write_text(page, encoding="utf-8")


if __name__ == "__main__":
    run(main, globals()["snakemake"])
