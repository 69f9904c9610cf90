"""What is to be simulated, and the name that its shards go by. Light, for the Snakefile."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from weibayes import papers
from weibayes.audit.contract import Cell
from weibayes.pipeline.fingerprints import code_hash, design_hash

# They decide the draws and the arithmetic.
NUMERICAL_LIBRARIES = ("numpy", "scipy")


@dataclass(frozen=True)
class Experiment:
    """One paper's simulation. Its fields are plain data, so that a job can be given them."""

    name: str
    seed: int
    replicates: int
    settings: Mapping[str, Any]
    libraries: Mapping[str, str]

    @cached_property
    def cells(self) -> list[Cell]:
        return list(papers.load(self.name, "tables").PAPER.all_cells(self.settings))

    @cached_property
    def design(self) -> str:
        """A hash of all that decides a block's sums. The replicates and the shards do not."""
        code = code_hash([papers.module_name(self.name, "simulation"), "weibayes.simulation.tally"])
        return design_hash([self.name, self.seed, self.cells, code, self.libraries])

    @cached_property
    def simulation(self) -> Any:
        return papers.load(self.name, "simulation").Simulation(self.cells)

    @cached_property
    def seconds_per_replicate(self) -> float:
        return float(papers.load(self.name, "tables").PAPER.seconds_per_replicate(self.cells))
