"""Applies every method to what was read."""

from dataclasses import replace

from weibayes.analysis.case import Case
from weibayes.analysis.data_cautions import data_cautions
from weibayes.analysis.findings import Finding, Method, NotApplicable
from weibayes.analysis.methods import (
    all_modes,
    answer,
    assumed_shape,
    bayes,
    distribution_free,
    forecast,
    free_shape,
    goal,
    goodness_of_fit,
    group_tests,
    life_ratios,
    other_models,
    shape_prior,
    shape_test,
    shrinkage,
    wrong_shape,
)
from weibayes.analysis.results import Results
from weibayes.errors import DoesNotExistError
from weibayes.options.analysis import AnalysisOptions
from weibayes.options.goals import goal_of
from weibayes.output.cautions import Concern
from weibayes.reading.account import Reading

# In the order of the JSON, the text and the page.
METHODS = [
    Method("goal", goal.find),
    Method("answer", answer.find),
    Method("assumed_shape", assumed_shape.find),
    Method("free_shape", free_shape.find),
    Method("shape_test", shape_test.find),
    Method("goodness_of_fit", goodness_of_fit.find),
    Method("wrong_shape", wrong_shape.find),
    Method("shape_prior", shape_prior.find),
    Method("distribution_free", distribution_free.find),
    Method("other_models", other_models.find),
    Method("forecast", forecast.find),
    Method("bayes", bayes.find),
    Method("shrinkage", shrinkage.find),
    Method("group_tests", group_tests.find),
    Method("life_ratios", life_ratios.find),
    Method("all_modes", all_modes.find),
]


def analyze_reading(reading: Reading, options: AnalysisOptions) -> Results:
    if goal_of(options, options.main_time, options.location):
        # A goal is demonstrated by a lower limit that holds the level alone, as in its plan.
        options = replace(options, one_sided=True)
    return _results(Case.of(reading, options), reading)


def _results(case: Case, reading: Reading | None = None) -> Results:
    return Results(
        case,
        {method.key: _outcome(method, case) for method in METHODS},
        reading.account if reading else None,
        reading.cautions if reading else (),
        tuple(data_cautions(case)),
        {name: _results(group) for name, group in case.groups.items()},
        {name: _results(mode) for name, mode in case.modes.items()},
    )


def _outcome(method: Method, case: Case) -> Finding | NotApplicable | None:
    """One method's trouble must not lose the others' results."""
    try:
        return method.find(case)
    except DoesNotExistError as error:
        return NotApplicable(f"The section {method.key} is left out: {error}.", Concern.SERIOUS)
