"""Applies every method to what was read."""

from weibayes.analysis.case import Case
from weibayes.analysis.data_cautions import data_cautions
from weibayes.analysis.findings import Method
from weibayes.analysis.methods import (
    assumed_shape,
    bayes,
    free_shape,
    shape_prior,
    shape_test,
    shrinkage,
    wrong_shape,
)
from weibayes.analysis.results import Results
from weibayes.options import AnalysisOptions
from weibayes.reading.account import Reading

# In the order of the JSON and the details.
METHODS = [
    Method("assumed_shape", assumed_shape.find),
    Method("free_shape", free_shape.find),
    Method("shape_test", shape_test.find),
    Method("wrong_shape", wrong_shape.find),
    Method("shape_prior", shape_prior.find),
    Method("bayes", bayes.find),
    Method("shrinkage", shrinkage.find),
]


def analyze_reading(reading: Reading, options: AnalysisOptions) -> Results:
    case = Case(reading.test, options)
    outcomes = {method.key: method.find(case) for method in METHODS}
    return Results(case, outcomes, reading.account, reading.cautions, tuple(data_cautions(case)))
