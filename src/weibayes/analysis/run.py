"""One call that analyses a life test."""

import copy
import math
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from weibayes.analysis import fits, prior_knowledge
from weibayes.analysis.quantities import targets
from weibayes.analysis.shape_cost import shape_cost
from weibayes.analysis.summary import as_text
from weibayes.analysis.validation import check_options
from weibayes.errors import DoesNotExistError, InputError
from weibayes.options import AnalysisOptions, ReadOptions, split_options
from weibayes.reading.reader import Reading, read_data_frame, read_file, with_units
from weibayes.simulation.shape_test import shape_test
from weibayes.stats.free_shape import FreeShapeFit
from weibayes.stats.intervals import KnownShapeFit
from weibayes.stats.life_test import LifeTest

_SECTIONS = ("assumed_shape", "free_shape", "shape_test", "wrong_shape", "bayes", "shrinkage")


@dataclass(frozen=True, repr=False)
class Analysis:
    """The results for one life `test`. Print it for the summary."""

    test: LifeTest
    _results: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """The object that `weibayes analyze --json` prints."""
        return copy.deepcopy(self._results)

    def __repr__(self) -> str:
        return as_text(self._results)


def analyze(
    data: Any, *, status: ArrayLike | None = None, counts: ArrayLike | None = None, **options: Any
) -> Analysis:
    """Analyse a file, a DataFrame, a `LifeTest`, or an array of times.

    An array may come with `status` (true or 1 for a failure) and `counts`. The `options` are those
    of `weibayes analyze`, with underscores: `shape`, `level`, `mission_time`, `units` and so on.

    >>> results = analyze([14, 33, 51], units=10, shape=2).to_dict()
    >>> results["scheme"], round(results["assumed_shape"]["scale"]["estimate"], 2)
    ('type-2', 85.82)
    """
    reading_options, analysis_options = split_options(options)
    check_options(analysis_options)
    is_table = isinstance(data, str | os.PathLike) or hasattr(data, "columns")
    if (is_table or isinstance(data, LifeTest)) and not status is counts is None:
        raise InputError("status and counts go with an array of times")
    if not is_table:
        if reading_options != ReadOptions(units=reading_options.units):
            raise InputError("of the reading options, only units applies to an array or a LifeTest")
        test = data if isinstance(data, LifeTest) else LifeTest(data, status, counts)
        reading = Reading(with_units(test, reading_options.units))
    elif hasattr(data, "columns"):
        reading = read_data_frame(data, reading_options)
    else:
        reading = read_file(Path(data), reading_options)
    return analyze_reading(reading, analysis_options)


def analyze_reading(reading: Reading, options: AnalysisOptions) -> Analysis:
    test, warnings = reading.test, list(reading.warnings)
    results: dict[str, Any] = {
        "units": test.units,
        "failures": test.failures,
        "scheme": test.scheme,
        "level": options.level,
        "mission_time": options.mission_time,
        "read": reading.account,
        **dict.fromkeys(_SECTIONS),
    }
    if options.shape is not None:
        results |= _at_assumed_shape(test, options.shape, options, warnings)
    try:
        results |= _with_shape_free(test, options, warnings)
    except DoesNotExistError as error:
        advice = "Pass --shape." if options.shape is None else "The assumed shape is untested."
        warnings.append(f"With the shape free, {error}. {advice}")
    if options.mission_time is not None and options.mission_time > test.times.max():
        warnings.append("The mission time is beyond the data: its results are extrapolations.")
    overflowed: list[str] = []
    results = _plain(results, "", overflowed)
    if overflowed:
        warnings.append(f"Too large for floating point, and left out: {', '.join(overflowed)}.")
    return Analysis(test, results | {"warnings": warnings})


def _at_assumed_shape(
    test: LifeTest, shape: float, options: AnalysisOptions, warnings: list[str]
) -> dict[str, Any]:
    wanted = targets(options.mission_time)
    fit = KnownShapeFit(test, shape=shape, level=options.level)
    if test.failures == 0:
        warnings.append("With no failures there is no estimate, only the one-sided Weibayes bound.")
    elif test.stopped_at_time:
        warnings.append(
            "The test stopped at a time, not at a failure, so the intervals are not exact. The "
            "lower bound on life is the conservative one, with 2r + 2 degrees of freedom."
        )
    elif not fit.exact:
        warnings.append("Units were suspended between failures, so the intervals are not exact.")
    results = {
        "assumed_shape": fits.assumed_shape(fit, wanted),
        "wrong_shape": shape_cost(test, shape, wanted, options),
    }
    try:
        results["bayes"] = prior_knowledge.bayes(test, shape, options, warnings)
    except DoesNotExistError as error:
        warnings.append(f"There are no Bayes results: {error}.")
    if options.guess_scale is not None:
        try:
            results["shrinkage"] = prior_knowledge.shrinkage(
                test, shape, options.guess_scale, options
            )
        except DoesNotExistError as error:
            warnings.append(f"The guess is unused: {error}.")
    return results


def _with_shape_free(
    test: LifeTest, options: AnalysisOptions, warnings: list[str]
) -> dict[str, Any]:
    fit = FreeShapeFit(test)
    results = {"free_shape": fits.free_shape(fit, targets(options.mission_time), options.level)}
    if test.failures < 10:
        warnings.append("With under 10 failures, the free-shape intervals tend to be too narrow.")
    if options.shape is not None:
        deviance = fit.deviance(options.shape)
        outcome = shape_test(test, deviance, int(options.seed))
        rejected = outcome.p_value <= 1 - options.level
        results["shape_test"] = {"deviance": deviance, **outcome._asdict(), "rejected": rejected}
        if rejected:
            warnings.insert(
                0,
                f"The data reject the assumed shape {options.shape:g}; they suggest "
                f"{fit.shape:.3g}. Do not rely on the results at the assumed shape.",
            )
    return results


def _plain(value: Any, place: str, overflowed: list[str]) -> Any:
    """`value` in JSON's types, with None for a number that is not finite."""
    if isinstance(value, dict):
        return {name: _plain(item, f"{place}.{name}", overflowed) for name, item in value.items()}
    if isinstance(value, list):
        return [_plain(item, place, overflowed) for item in value]
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float) and not math.isfinite(value):
        overflowed.append(place[1:])
        return None
    return value
