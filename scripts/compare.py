"""Compares one paper's printed cells with ours."""

from pathlib import Path

from weibayes import papers
from weibayes.audit.compare import Comparison, Known
from weibayes.pipeline.job import Job, read_json, run, write_json
from weibayes.pipeline.life_tests import as_record, load_life_test
from weibayes.rendering.csv_files import write_tables


def main(job: Job) -> None:
    name, settings = job.wildcards.paper, job.params.settings
    paper, replicas = papers.load(name, "tables").PAPER, papers.load(name, "replicas")
    sources = [read_json(file) for file in (*job.input.computed, *job.input.simulated)]
    life_test = load_life_test(job.input.life_test)
    known = Known.joined(paper.all_cells(settings), sources, life_test)
    comparison = Comparison(paper, known, replicas.DEPARTURES, getattr(replicas, "replica", None))
    printed = read_json(job.input.printed[0])
    record = comparison.record(printed, settings)
    write_json(job.output.record, record | {"life_test": life_test and as_record(life_test)})
    write_tables(Path(job.output.tables[0]).parent, printed, record)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
