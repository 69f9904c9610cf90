"""The checked config, and what the rules ask of it: inputs, params and resources."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from weibayes import papers
from weibayes.audit.contract import Paper
from weibayes.audit.printed import read_printed
from weibayes.errors import InputError
from weibayes.locations import SHIPPED, find
from weibayes.options import AnalysisOptions, ReadOptions, split_options
from weibayes.pipeline.fingerprints import code_hash
from weibayes.pipeline.provenance import provenance
from weibayes.pipeline.settings import as_config_keys, check_config, refusal
from weibayes.simulation.blocks import BLOCK_SIZE, deal

Wildcards = Any
_START_MINUTES = 5
_START_MB = 500


class Dataset(NamedTuple):
    file: Path
    reading: ReadOptions
    analysis: AnalysisOptions


class Plan:
    def __init__(self, config: Mapping[str, Any]):
        check_config(config)
        self._top = {
            name: int(value) for name, value in config.items() if isinstance(value, int | float)
        }
        self.settings = {
            name: block for name, block in config["papers"].items() if block is not None
        }
        if not self.settings:
            raise refusal(["papers"], "every paper is turned off; `weibayes analyze` needs none")
        self.papers: dict[str, Paper] = {
            name: papers.load(name, "tables").PAPER for name in self.settings
        }
        self._grids = {name: self._grid_sizes(name) for name in self.papers}
        self._shards = {
            name: deal(self._top[paper.replicates], self._top["shards"])
            for name, paper in self.papers.items()
            if paper.replicates
        }
        self._entries = {name: entry for name, entry in (config["datasets"] or {}).items() if entry}
        self.datasets = {name: _dataset(name, entry) for name, entry in self._entries.items()}
        for path in self._data_files().values():
            if not path.is_file():
                raise InputError(f"{path}: this data file is missing")

    def _grid_sizes(self, name: str) -> Counter[str]:
        try:
            return Counter(cell["grid"] for cell in self.papers[name].cells(self.settings[name]))
        except InputError as error:
            raise InputError(f"config key papers.{name}.{error}") from None

    @cached_property
    def _seconds_per_replicate(self) -> dict[str, float]:
        return {
            name: paper.seconds_per_replicate(paper.all_cells(self.settings[name]))
            for name, paper in self.papers.items()
            if paper.replicates
        }

    def _printed(self, paper: str) -> list[str]:
        return [
            f"data/printed/{paper}/table_{table.name}.csv" for table in self.papers[paper].tables
        ]

    def _life_test(self, paper: str) -> str:
        return f"data/{self.papers[paper].life_test}.csv"

    def _data_files(self) -> dict[str, Path]:
        names = [self._life_test(name) for name, paper in self.papers.items() if paper.life_test]
        names += [name for paper in self.papers for name in self._printed(paper)]
        return {name: find(name) for name in [*names, *(e["file"] for e in self._entries.values())]}

    def check_data(self) -> None:
        """Meet a damaged file before any job starts, where the message can stand alone."""
        from weibayes.analysis.validation import check_options
        from weibayes.reading.reader import read_file

        for name, paper in self.papers.items():
            for table, file in zip(paper.tables, self._printed(name), strict=True):
                read_printed(find(file), table)
            if paper.life_test:
                path = find(self._life_test(name))
                test = read_file(path, ReadOptions()).test
                if test.scheme == "other" or test.failures < paper.least_failures:
                    raise InputError(
                        f"{path}: {name} needs a Type II test with at least {paper.least_failures} "
                        f"failures; this has {test.failures}, and its scheme is {test.scheme}"
                    )
        for name, dataset in self.datasets.items():
            try:
                check_options(dataset.analysis)
                read_file(dataset.file, dataset.reading)
            except InputError as error:
                raise refusal(["datasets", name], as_config_keys(str(error))) from None

    def printed_files(self, wildcards: Wildcards) -> list[Path]:
        return [find(name) for name in self._printed(wildcards.paper)]

    def life_test_file(self, wildcards: Wildcards) -> Path:
        return find(self._life_test(wildcards.paper))

    def dataset_file(self, wildcards: Wildcards) -> Path:
        return self.datasets[wildcards.dataset].file

    def comparison_files(self, paper: str) -> list[str]:
        return [_csv_file(f"table_{table.name}") for table in self.papers[paper].tables]

    def csv_files(self, paper: str) -> list[str]:
        stems = [*(f"grid_{grid}" for grid in self._grids[paper]), "departures"]
        return [*self.comparison_files(paper), *map(_csv_file, stems)]

    def latex_files(self, paper: str) -> list[str]:
        return [
            f"results/latex/{{paper}}/table_{table.name}.tex" for table in self.papers[paper].tables
        ]

    def where_needed(self, feature: str, files: Sequence[str]) -> Callable[[Wildcards], list[str]]:
        """`files` as an input, for those papers that have a `life_test` or `replicates`."""
        return lambda wildcards: [
            file.format(paper=wildcards.paper)
            for file in files
            if getattr(self.papers[wildcards.paper], feature)
        ]

    def code(self, script: str, *parts: papers.Part) -> Callable[[Wildcards], str]:
        """A param that changes with the code that a script runs, for one paper or for all."""

        @cache
        def for_papers(*names: str) -> str:
            modules = [papers.module_name(name, part) for name in names for part in parts]
            return code_hash(SHIPPED / "scripts" / f"{script}.py", modules)

        return lambda wildcards: for_papers(
            *([wildcards.paper] if wildcards.get("paper") else self.papers)
        )

    def design(self, wildcards: Wildcards) -> dict[str, Any]:
        """All that decides a paper's simulation. The number of shards does not."""
        name = wildcards.paper
        replicates = self._top[str(self.papers[name].replicates)]
        return {
            "paper": name,
            "seed": self._top["seed"],
            "replicates": replicates,
            "settings": self.settings[name],
        }

    def shard_files(self, wildcards: Wildcards) -> list[str]:
        count = len(self._shards[wildcards.paper])
        return [f"results/shards/{wildcards.paper}/{i + 1}_of_{count}.npz" for i in range(count)]

    def blocks(self, wildcards: Wildcards) -> list[int]:
        span = self._shards[wildcards.paper][int(wildcards.shard) - 1]
        return [span.start, span.stop]

    def shard_runtime(self, wildcards: Wildcards, attempt: int) -> int:
        """In minutes."""
        start, stop = self.blocks(wildcards)
        seconds = (stop - start) * BLOCK_SIZE * self._seconds_per_replicate[wildcards.paper]
        return attempt * (_START_MINUTES + math.ceil(seconds / 60))

    def shard_memory(self, wildcards: Wildcards, attempt: int) -> int:
        """In MB. A shard holds one block at a time, so only its grid matters."""
        return attempt * (_START_MB + self._grids[wildcards.paper].total() // 20)

    def provenance(self, wildcards: Wildcards) -> dict[str, Any]:
        # Without `shards`, which changes no result and so should not change the report.
        top = {name: value for name, value in self._top.items() if name != "shards"}
        return provenance(
            {**top, "papers": self.settings, "datasets": self._entries}, self._data_files()
        )


def _csv_file(stem: str) -> str:
    return f"results/tables/{{paper}}/{stem}.csv"


def _dataset(name: str, entry: Mapping[str, Any]) -> Dataset:
    path = find(entry["file"])
    if not path.is_file():
        raise refusal(["datasets", name, "file"], f"there is no file {path}")
    options = {
        option: value for option, value in entry.items() if option != "file" and value is not None
    }
    return Dataset(path, *split_options(options))
