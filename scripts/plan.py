"""Makes one test plan, and writes its page."""

from pathlib import Path

from weibayes.pipeline.job import Job, run, write_json
from weibayes.api.pages import write_report
from weibayes.api.plan import plan
from weibayes.config.schema import entry_refusal
from weibayes.errors import InputError


def main(job: Job) -> None:
    try:
        found = plan(**job.params.entry)
    except InputError as error:
        raise entry_refusal(["plans", job.params.plan], error) from None
    write_json(job.output.plan, found.to_dict(), indent=2)
    write_report(found, Path(job.output.page).parent)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
