"""One call that analyses a life test."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from weibayes.analysis.results import Results
from weibayes.analysis.run import analyze_reading
from weibayes.analysis.summary import summary_text
from weibayes.analysis.validation import check_options
from weibayes.errors import InputError
from weibayes.options import ReadOptions, split_options
from weibayes.reading.account import Reading
from weibayes.reading.reader import read_data_frame, read_file, with_units
from weibayes.serialising import Json
from weibayes.stats.life_test import LifeTest
from weibayes.stats.observations import Observations


@dataclass(frozen=True, repr=False)
class Analysis:
    """The results for one life `test`. Print it for the summary."""

    _results: Results

    @property
    def test(self) -> Observations:
        return self._results.case.lives

    def to_dict(self) -> Json:
        """The object that `weibayes analyze --json` prints."""
        return self._results.to_json()

    def __repr__(self) -> str:
        return summary_text(self._results)


def analyze(
    data: Any, *, status: ArrayLike | None = None, counts: ArrayLike | None = None, **options: Any
) -> Analysis:
    """Analyse a file, a DataFrame, a `LifeTest`, or an array of times."""
    reading_options, analysis_options = split_options(options)
    check_options(analysis_options)
    is_table = isinstance(data, str | os.PathLike) or hasattr(data, "columns")
    if (is_table or isinstance(data, LifeTest)) and (status is not None or counts is not None):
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
    return Analysis(analyze_reading(reading, analysis_options))
