"""What the report says of its own making."""

from dataclasses import dataclass, field
from typing import NamedTuple

from weibayes.output.serialising import Json


class Simulated(NamedTuple):
    seed: int
    replicates: int
    versions: dict[str, list[str]]
    # Whether some of its shards are of format 1, which names no versions.
    unrecorded: bool


@dataclass(frozen=True)
class Provenance:
    """A library has several `versions` where jobs ran in different environments."""

    commit: str
    versions: dict[str, list[str]]
    # The config again, as the jobs recorded it.
    settings: dict[str, Json] = field(default_factory=dict)
    inputs: dict[str, str | None] = field(default_factory=dict)
    simulated: dict[str, Simulated] = field(default_factory=dict)
