"""Analyses one data set, and writes its page."""

from pathlib import Path

from weibayes.analysis.run import analyze
from weibayes.errors import InputError
from weibayes.pipeline.job import Job, run, write_json
from weibayes.rendering.analysis_page import write_report


def main(job: Job) -> None:
    options = {name: value for name, value in job.params.entry.items() if value is not None}
    del options["file"]
    try:
        analysis = analyze(job.input.data[0], **options)
    except InputError as error:
        from weibayes.pipeline.settings import as_config_keys, refusal

        raise refusal(["datasets", job.params.dataset], as_config_keys(str(error))) from None
    write_json(job.output.analysis, analysis.to_dict(), indent=2)
    write_report(analysis, Path(job.output.page).parent)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
