"""What a run says in its own voice: one message for bad input, and the verdicts at the end."""

import atexit
import csv
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from weibayes.audit.contract import VERDICTS
from weibayes.errors import InputError
from weibayes.pipeline.plan import Plan

_REPORT = "results/report.html"


@contextmanager
def one_message() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(f"weibayes: {error}", file=sys.stderr)
        raise SystemExit(2) from None


def verdict_counts(plan: Plan, folder: Path) -> str:
    counts: dict[str, Counter[str]] = {name: Counter() for name in plan.papers}
    for name in plan.papers:
        for pattern in plan.comparison_files(name):
            with (folder / pattern.format(paper=name)).open(encoding="utf-8") as file:
                counts[name].update(row["verdict"] for row in csv.DictReader(file))
    counts["all"] = sum(counts.values(), Counter())
    rows: list[tuple[str, ...]] = [("paper", "cells", *VERDICTS)]
    rows += [
        (name, *(f"{n:,}" for n in (c.total(), *map(c.__getitem__, VERDICTS))))
        for name, c in counts.items()
    ]
    return "\n".join(f"{row[0]:20}" + "".join(f"{cell:>12}" for cell in row[1:]) for row in rows)


def announce_at_exit(workflow: Any, plan: Plan) -> None:
    """Print the verdicts after a successful run. `onsuccess` is silent when all is up to date."""

    def announce(folder: Path) -> None:
        if not workflow.is_main_process or workflow.scheduler is None or workflow.dryrun:
            return
        wanted = any(_REPORT in job.output for job in workflow.dag.jobs)
        if wanted and not any(workflow.dag.needrun_jobs()):
            print(f"\n{verdict_counts(plan, folder)}\n\nReport: {folder / _REPORT}")

    atexit.register(announce, Path.cwd())
