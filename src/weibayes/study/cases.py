"""The tests that the `study:` block asks for. Light, for the Snakefile."""

from enum import StrEnum
from typing import NamedTuple, Required, TypedDict

from weibayes.errors import InputError
from weibayes.stats.data.design import Design, Kind

# A sample with random censoring is drawn unit by unit.
_MOST_RANDOM_UNITS = 500
# An averaged method's width takes a root, so widths come from one sample in this many.
WIDTH_FROM_ONE_IN = 32


class StudyMethod(StrEnum):
    ASSUMED_SHAPE = "assumed_shape"
    SHAPE_RANGE = "shape_range"
    SHAPE_PRIOR = "shape_prior"
    UNKNOWN_SHAPE = "unknown_shape"
    LIKELIHOOD_RATIO = "likelihood_ratio"
    WALD = "wald"
    PRETEST = "pretest"


class DesignEntry(TypedDict, total=False):
    design: Required[str]
    units: int
    failures: list[int] | int
    removals: list[int]


class StudySettings(TypedDict):
    """The `study:` block, which the config's schema has checked."""

    replicates: int
    level: float
    assumed_shape: float
    shape_range: list[float]
    shape_prior: list[float]
    true_shapes: list[float]
    b_lives: list[float]
    designs: list[DesignEntry]


class StudyCase(NamedTuple):
    """One test, with what the analyst assumes and what is true. Plain data, to name its shards."""

    kind: str
    units: int
    failures: int
    removals: list[int] | None
    level: float
    assumed_shape: float
    shape_range: list[float]
    shape_prior: list[float]
    true_shapes: list[float]
    b_lives: list[float]

    @property
    def design(self) -> Design:
        return Design(Kind(self.kind), self.units, self.failures)

    @property
    def seconds_per_replicate(self) -> float:
        """A generous guess, from which a shard's time limit follows."""
        rows = self.units if self.kind == Kind.RANDOM else 2 * self.failures
        return (1 + len(self.true_shapes)) * (2e-5 * len(self.b_lives) + 2e-6 * rows)


def study_cases(block: StudySettings) -> list[StudyCase]:
    """An `InputError` starts with the key at fault."""
    for name, (low, high) in (
        ("shape_range", block["shape_range"]),
        ("shape_prior", block["shape_prior"]),
    ):
        if low >= high:
            raise InputError(f"{name}: give a low shape and a higher one")
    cases = []
    for index, entry in enumerate(block["designs"]):
        try:
            tests = _tests(entry)
        except InputError as error:
            raise InputError(f"designs.{index}: {error}") from None
        cases += [
            StudyCase(
                entry["design"],
                units,
                failures,
                removals,
                block["level"],
                block["assumed_shape"],
                block["shape_range"],
                block["shape_prior"],
                block["true_shapes"],
                block["b_lives"],
            )
            for units, failures, removals in tests
        ]
    return [case for index, case in enumerate(cases) if case not in cases[:index]]


def _tests(entry: DesignEntry) -> list[tuple[int, int, list[int] | None]]:
    """The units, failures and removals of each test in an entry."""
    kind, units = Kind(entry["design"]), entry.get("units")
    if "removals" in entry:
        if kind is not Kind.PROGRESSIVE or entry.keys() & {"units", "failures"}:
            raise InputError("removals define a progressive-type-2 test, with no units or failures")
        removals = [int(removed) for removed in entry["removals"]]
        return [(len(removals) + sum(removals), len(removals), removals)]
    if "failures" not in entry:
        raise InputError("give the failures")
    listed = entry["failures"] if isinstance(entry["failures"], list) else [entry["failures"]]
    counts = [int(failures) for failures in listed]
    if kind is Kind.COMPLETE:
        if units is not None and set(counts) != {units}:
            raise InputError("in a complete test every unit fails; leave out the units")
        return [(failures, failures, None) for failures in counts]
    if units is None or units <= max(counts):
        raise InputError(f"a {kind} test needs more units than its {max(counts)} failures")
    if kind is Kind.RANDOM and units > _MOST_RANDOM_UNITS:
        raise InputError(f"a random test has at most {_MOST_RANDOM_UNITS} units")
    return [(int(units), failures, None) for failures in counts]
