"""Tests every paper's conclusions."""

from pathlib import Path

from weibayes import papers
from weibayes.audit.claims import Claim
from weibayes.audit.results import Results
from weibayes.pipeline.job import Job, read_json, run
from weibayes.rendering.csv_files import write_csv


def main(job: Job) -> None:
    rows = []
    for name, file in zip(job.params.papers, job.input.compared, strict=True):
        results = Results.from_record(read_json(file))
        rows += [
            {"paper": name, **claim._asdict()}
            for claim in papers.load(name, "claims").claims(results)
        ]
    write_csv(Path(job.output.table), rows, ["paper", *Claim._fields])


if __name__ == "__main__":
    run(main, globals()["snakemake"])
