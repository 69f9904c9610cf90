"""A life test on its way from one job to the next."""

from collections.abc import Sequence
from typing import Any

from weibayes.pipeline.job import read_json
from weibayes.stats.life_test import LifeTest


def as_record(test: LifeTest) -> dict[str, Any]:
    return {name: getattr(test, name).tolist() for name in ("times", "failed", "counts")}


def load_life_test(files: Sequence[str]) -> LifeTest | None:
    """A paper's ingested test. `files` is empty for a paper that has none."""
    return LifeTest(**read_json(files[0])["test"]) if files else None
