"""Evaluates one paper's formulas at each of its cells."""

import math
from typing import Any

from weibayes import papers
from weibayes.errors import DoesNotExistError
from weibayes.pipeline.job import Job, run, write_json
from weibayes.pipeline.life_tests import load_life_test


def main(job: Job) -> None:
    name, life_test = job.wildcards.paper, load_life_test(job.input.life_test)
    right = papers.load(name, "values").right
    values: list[dict[str, Any]] = []
    for cell in papers.load(name, "tables").PAPER.all_cells(job.params.settings):
        try:
            value = right(cell, life_test)
            values.append(
                {"note": "infinite, or beyond 1e308"} if math.isinf(value) else {"computed": value}
            )
        except DoesNotExistError as error:
            values.append({"note": str(error)})
    write_json(job.output[0], values)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
