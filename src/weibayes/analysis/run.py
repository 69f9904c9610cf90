"""Applies every method to what was read."""

from collections.abc import Iterator

from weibayes.analysis.case import Case
from weibayes.analysis.findings import Method
from weibayes.analysis.methods import (
    assumed_shape,
    bayes,
    free_shape,
    shape_test,
    shrinkage,
    wrong_shape,
)
from weibayes.analysis.results import Results
from weibayes.cautions import Caution
from weibayes.options import AnalysisOptions
from weibayes.reading.account import Reading

# In the order of the JSON and the details.
METHODS = [
    Method("assumed_shape", assumed_shape.find),
    Method("wrong_shape", wrong_shape.find),
    Method("bayes", bayes.find),
    Method("shrinkage", shrinkage.find),
    Method("free_shape", free_shape.find),
    Method("shape_test", shape_test.find),
]


def analyze_reading(reading: Reading, options: AnalysisOptions) -> Results:
    case = Case(reading.test, options)
    outcomes = {method.key: method.find(case) for method in METHODS}
    return Results(case, outcomes, reading.account, reading.cautions, tuple(_about_the_data(case)))


def _about_the_data(case: Case) -> Iterator[Caution]:
    time = case.options.mission_time
    if time is not None and time > case.lives.times.max():
        yield Caution("The mission time is beyond the data: its results are extrapolations.")
