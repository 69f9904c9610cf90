"""Reads and checks one paper's printed tables."""

from pathlib import Path

from weibayes import papers
from weibayes.audit.printed import read_printed
from weibayes.pipeline.job import Job, run, write_json


def main(job: Job) -> None:
    tables = papers.load(job.wildcards.paper, "tables").PAPER.tables
    files = zip(tables, job.input, strict=True)
    write_json(
        job.output[0], {table.name: read_printed(Path(file), table) for table, file in files}
    )


if __name__ == "__main__":
    run(main, globals()["snakemake"])
