"""The options of an analysis and of a plan, for the command line, Python and the config."""

import dataclasses
import datetime
import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Literal

from weibayes.errors import InputError, option

# Without a stated range, the shape may be off by this factor either way.
DEFAULT_FACTOR = 1.5


class Form(Enum):
    """What an option's value looks like."""

    NUMBER = auto()
    WHOLE = auto()
    TEXT = auto()
    PAIR = auto()
    SWITCH = auto()
    # On the command line, numbers with commas between them.
    NUMBERS = auto()
    # On the command line, the option is repeated.
    TEXTS = auto()


def described(
    text: str, placeholder: Any, form: Form = Form.NUMBER, default: Any = None, **more: Any
) -> Any:
    metadata = {"help": text, "metavar": placeholder, "form": form, **more}
    return dataclasses.field(default=default, metadata=metadata)


def _column(text: str) -> Any:
    return described(text, "COLUMN", Form.TEXT)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read the file (a column goes by its name or number)"""

    units: int | None = described(
        "units on test; any not listed outlived the last failure", "N", Form.WHOLE
    )
    failed: str | int | None = described(
        "status code, or comma-separated codes, of a failure", "CODE", Form.TEXT
    )
    time_column: str | int | None = _column("column of times")
    status_column: str | int | None = _column("column of status codes, or 'none'")
    count_column: str | int | None = _column("column of counts, or 'none'")
    start_column: str | int | None = _column("column of install dates; ages are then in days")
    end_column: str | int | None = _column("column of end dates")
    as_of: str | datetime.date | None = described(
        "date at which a unit with no end date was running", "DATE", Form.TEXT
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = described(
        "dmy, mdy or ymd, for dates like 01/02/03",
        "ORDER",
        Form.TEXT,
        choices=("dmy", "mdy", "ymd"),
    )
    lower_column: str | int | None = _column("column of ages when last seen working")
    upper_column: str | int | None = _column("column of ages when found failed; blank if never")
    entry_column: str | int | None = _column("column of ages at which records began, or 'none'")
    group_column: str | int | None = _column("fit each group, and compare them")
    mode_column: str | int | None = _column("fit each failure mode, and all together")
    where: str | Sequence[str] | Mapping[str, object] | None = described(
        "read only these rows; may be repeated", "COLUMN=VALUE", Form.TEXTS
    )
    skip_hidden: bool = described("leave out a workbook's hidden rows", None, Form.SWITCH, False)
    decimal: Literal["point", "comma"] | None = described(
        "decimal mark: point or comma", "MARK", Form.TEXT, choices=("point", "comma")
    )
    encoding: str | None = described("text encoding, such as cp1251", "NAME", Form.TEXT)
    sheet: str | None = described("worksheet of a workbook", "NAME", Form.TEXT)


@dataclass(frozen=True, kw_only=True)
class AnalysisOptions:
    """What to compute (times and scales are in the file's own unit)"""

    shape: float | None = described("assumed Weibull shape; without it the shape is fitted", "B")
    shape_range: tuple[float, float] | None = described(
        "plausible shapes (default B/1.5 to 1.5 B)", ("LOW", "HIGH"), Form.PAIR
    )
    shape_prior: tuple[float, float] | None = described(
        "a prior on the shape, with 95%% of it between these", ("LOW", "HIGH"), Form.PAIR
    )
    level: float = described("confidence level (default 0.95)", "P", default=0.95)
    one_sided: bool = described("make each limit hold the level alone", None, Form.SWITCH, False)
    interval: Literal["exact", "likelihood-ratio"] = described(
        "limits with the shape free: exact (where the design allows; default) or likelihood-ratio",
        "KIND",
        Form.TEXT,
        "exact",
        choices=("exact", "likelihood-ratio"),
    )
    mission_time: float | None = described("time at which to give reliability and hazard", "T")
    b_lives: Sequence[float] | float | str | None = described(
        "further B-lives, in per cent, as in 0.1,5", "LIST", Form.NUMBERS
    )
    forecast: float | None = described("forecast the failures in this much further age", "H")
    prior_scale: float | None = described("scale that earlier experience suggests", "S")
    prior_failures: float | None = described("failures that this experience is worth", "N")
    asymmetry: float | None = described("LINEX asymmetry; above 0, overestimates cost more", "A")
    guess_scale: float | None = described(
        "guessed scale, for shrinkage and pre-test estimates", "S"
    )
    guess_failures: float = described(
        "failures that the guess is worth (default 2)", "N", default=2.0
    )
    significance: float = described(
        "size of the test of the guess (default 0.05)", "P", default=0.05
    )
    seed: int = described("seed of the simulations (default 0)", "N", Form.WHOLE, 0)

    @property
    def plausible_shapes(self) -> tuple[float, float] | None:
        return plausible_shapes(self.shape, self.shape_range)

    @property
    def percents(self) -> list[float]:
        """The `b_lives`, however they were written."""
        given = () if self.b_lives is None else self.b_lives
        if isinstance(given, str):
            given = re.split(r"\s*,\s*", given.strip())  # type: ignore[assignment]
        try:
            return [float(each) for each in (given if isinstance(given, Iterable) else [given])]
        except (TypeError, ValueError):
            raise InputError(
                f"{option('b_lives')} must be percentages, as in 0.1,5, not {self.b_lives!r:.60}"
            ) from None


def plausible_shapes(
    shape: float | None, shape_range: tuple[float, float] | None
) -> tuple[float, float] | None:
    if shape_range is not None:
        return float(shape_range[0]), float(shape_range[1])
    return None if shape is None else (shape / DEFAULT_FACTOR, shape * DEFAULT_FACTOR)


@dataclass(frozen=True, kw_only=True)
class PlanOptions:
    """The goal, the shape, and what is fixed of the test"""

    reliability: float | None = described("goal: this share survives the mission time", "R")
    mission_time: float | None = described("the age in that goal", "T")
    mttf: float | None = described("goal: this mean life", "M")
    scale: float | None = described("goal: this Weibull scale", "S")
    shape: float | None = described("assumed Weibull shape", "B")
    shape_range: tuple[float, float] | None = described(
        "plausible shapes (default B/1.5 to 1.5 B)", ("LOW", "HIGH"), Form.PAIR
    )
    level: float = described(
        "confidence (default 0.95): one-sided for a goal, two-sided for a precision",
        "P",
        default=0.95,
    )
    failures: int | None = described("failures allowed (default 0)", "C", Form.WHOLE)
    test_time: float | None = described("how long each unit runs; finds the fewest units", "T")
    units: int | None = described("units on test; finds the shortest time", "N", Form.WHOLE)
    precision: float | None = described(
        "instead, find the failures that bring a B-life's limits within this factor", "F"
    )
    b_life: float | None = described("that B-life, in per cent (default 10)", "PERCENT")
    seed: int = described("seed of its simulation (default 0)", "N", Form.WHOLE, 0)

    @property
    def plausible_shapes(self) -> tuple[float, float] | None:
        return plausible_shapes(self.shape, self.shape_range)


def names_of(*kinds: type) -> list[str]:
    return [field.name for kind in kinds for field in dataclasses.fields(kind)]


def refuse_unknown(given: Iterable[str], known: Sequence[str]) -> None:
    for name in given:
        if name not in known:
            nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
            raise InputError(f"there is no option {name!r}; did you mean {option(nearest)}?")


def plan_options(options: Mapping[str, Any]) -> PlanOptions:
    """A value of None leaves the default."""
    refuse_unknown(options, names_of(PlanOptions))
    return PlanOptions(**{name: value for name, value in options.items() if value is not None})


def split_options(options: Mapping[str, Any]) -> tuple[ReadOptions, AnalysisOptions]:
    """A value of None leaves the default."""
    refuse_unknown(options, names_of(ReadOptions, AnalysisOptions))
    given = {name: value for name, value in options.items() if value is not None}
    reading = {name: given.pop(name) for name in names_of(ReadOptions) if name in given}
    return ReadOptions(**reading), AnalysisOptions(**given)
