"""The options that say what an analysis computes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from weibayes.errors import InputError
from weibayes.options.fields import Form, described, names_of, refuse_unknown
from weibayes.options.reading import ReadOptions

# Without a stated range, the shape may be off by this factor either way.
DEFAULT_FACTOR = 1.5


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
                f"--b-lives must be percentages, as in 0.1,5, not {self.b_lives!r:.60}"
            ) from None


def plausible_shapes(
    shape: float | None, shape_range: tuple[float, float] | None
) -> tuple[float, float] | None:
    if shape_range is not None:
        return float(shape_range[0]), float(shape_range[1])
    return None if shape is None else (shape / DEFAULT_FACTOR, shape * DEFAULT_FACTOR)


def split_options(options: Mapping[str, Any]) -> tuple[ReadOptions, AnalysisOptions]:
    """A value of None leaves the default."""
    refuse_unknown(options, names_of(ReadOptions, AnalysisOptions))
    given = {name: value for name, value in options.items() if value is not None}
    reading = {name: given.pop(name) for name in names_of(ReadOptions) if name in given}
    return ReadOptions(**reading), AnalysisOptions(**given)
