"""Analyses one data set, and writes its page."""

from pathlib import Path

from weibayes.pipeline.job import Job, run, write_json
from weibayes.api.analyze import analyze
from weibayes.api.pages import write_report
from weibayes.errors import InputError


def main(job: Job) -> None:
    options = {name: value for name, value in job.params.entry.items() if name != "file"}
    try:
        analysis = analyze(job.input.data[0], **options)
    except InputError as error:
        from weibayes.config.schema import entry_refusal

        raise entry_refusal(["datasets", job.params.dataset], error) from None
    write_json(job.output.analysis, analysis.to_dict(), indent=2)
    write_report(analysis, Path(job.output.page).parent)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
