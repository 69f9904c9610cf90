"""Writes one paper's right tables as LaTeX."""

from pathlib import Path

from weibayes import papers
from weibayes.pipeline.job import Job, read_json, run
from weibayes.rendering.latex import latex_table


def main(job: Job) -> None:
    name = job.wildcards.paper
    paper, cells = papers.load(name, "tables").PAPER, read_json(job.input.record)["tables"]
    for table, file in zip(paper.tables, job.output, strict=True):
        text = latex_table(name, paper, table, cells[table.name])
        Path(file).write_text(text, encoding="ascii")


if __name__ == "__main__":
    run(main, globals()["snakemake"])
