"""A life test on its way from one job to the next."""

from collections.abc import Sequence
from typing import Any

from weibayes.pipeline.job import read_json
from weibayes.stats.life_test import LifeTest


def as_record(test: LifeTest) -> dict[str, Any]:
    return {name: getattr(test, name).tolist() for name in ("times", "failed", "counts")}


def load_life_test(files: Sequence[str], paper: str = "") -> LifeTest | None:
    """The test among `files` that was ingested for `paper`, if there is one."""
    for file in files:
        if not paper or f"/{paper}/" in file:
            return LifeTest(**read_json(file)["test"])
    return None
