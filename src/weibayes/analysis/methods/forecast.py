"""The failures to expect among the units still in service."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from weibayes.analysis.case import Assumption, Case
from weibayes.analysis.findings import Finding, NotApplicable
from weibayes.analysis.quoting import assumption_label, choice
from weibayes.errors import DoesNotExistError
from weibayes.output.cautions import Caution, Concern
from weibayes.output.plots import Plot, Series
from weibayes.output.sections import Section, counted, number, percent
from weibayes.output.serialising import hidden
from weibayes.stats.decisions.forecast import Fleet, Prediction, bound_without_failures, predict
from weibayes.stats.limits.shape_average import Model, ShapeAverage

_SHAPES_IN_RANGE, _TIMES_PLOTTED = 9, 20


@dataclass(frozen=True, kw_only=True)
class Forecast(Finding):
    """Of the `units` in service, how many fail within the `horizon`, under each assumption.

    Over the range, the limits are the widest at any shape and the mean is the assumed shape's.
    """

    horizon: float
    units: int
    assumed_shape: Prediction | None
    shape_range: Prediction | None
    shape_prior: Prediction | None
    free_shape: Prediction | None
    quoted: Assumption
    fleet: Fleet = hidden()

    @property
    def predictions(self) -> Mapping[Assumption, Prediction]:
        return {each: found for each in Assumption if (found := getattr(self, each))}

    def brief(self, case: Case) -> Section:
        table = [["If the shape is", "Expected", "Lower", "Upper"]]
        for assumption, found in self.predictions.items():
            counts = ("–" if each is None else f"{each:,}" for each in (found.lower, found.upper))
            mean = "–" if found.mean is None else number(found.mean, 3)
            table.append([assumption_label(case, assumption), mean, *counts])
        limits = f"{case.confidence} limits"
        if self.predictions[self.quoted].lower is None:
            limits = f"one-sided {percent(case.options.level)} bounds"
        title = f"Failures in the next {self.period(case)}, with {limits}"
        chosen = 1 + list(self.predictions).index(self.quoted)
        return Section(title, table, [self.premise(case)], chosen)

    def period(self, case: Case) -> str:
        return f"{self.horizon:,.10g} {case.time_unit or 'time units'}"

    def premise(self, case: Case) -> str:
        text = (
            f"Every suspension is taken as still in service: {counted(self.units, 'unit')}, not "
            "replaced when they fail."
        )
        if case.modes or case.whole:
            text += " Each mode is counted as if no other took units first."
        return text

    def plots(self, case: Case) -> Iterator[Plot]:
        times = self.horizon * np.arange(_TIMES_PLOTTED + 1) / _TIMES_PLOTTED
        found = [_predict(case, self.fleet, self.quoted, time) for time in times[1:]]
        lower, upper = [0, *(each.lower or 0 for each in found)], [0, *(e.upper for e in found)]
        series = [Series(times, lower, f"{case.confidence} limits", 0, "band", upper)]
        if found[0].mean is None:
            series = [Series(times, upper, f"one-sided {percent(case.options.level)} bound")]
        else:
            series.append(Series(times, [0, *(each.mean or 0 for each in found)], "expected"))
        caption = f"If the shape is {assumption_label(case, self.quoted)}. {self.premise(case)}"
        x_label = f"Further age, in {case.time_unit or 'the data’s unit'}"
        yield Plot("forecast", "Forecast", caption, x_label, "Failures", series, whole_y=True)


def find(case: Case) -> Forecast | NotApplicable | None:
    if (horizon := case.options.forecast) is None:
        return None
    in_service = case.whole or case.test
    if in_service.failures == in_service.units:
        return NotApplicable(
            "There is no forecast: no unit is suspended, so none is in service.", Concern.SERIOUS
        )
    fleet, cautions = Fleet(in_service), []
    found: dict[Assumption, Prediction] = {}
    for assumption in case.fits:
        try:
            found[assumption] = _predict(case, fleet, assumption, horizon)
        except DoesNotExistError as error:
            cautions.append(
                Caution(f"There is no forecast with the shape free: {error}.", Concern.SERIOUS)
            )
    if not found:
        why = cautions[0].text if cautions else "There is no forecast without a fit."
        return NotApplicable(f"{why} Pass --shape.", Concern.SERIOUS)
    if fleet.log_ages.max() < np.log(horizon):
        cautions.append(Caution("The forecast runs to over twice the oldest unit's age."))
    chosen = choice(case)
    fallbacks = (Assumption.SHAPE_RANGE, Assumption.SHAPE_PRIOR, *found)
    return Forecast(
        horizon=horizon,
        units=fleet.units,
        assumed_shape=found.get(Assumption.ASSUMED_SHAPE),
        shape_range=found.get(Assumption.SHAPE_RANGE),
        shape_prior=found.get(Assumption.SHAPE_PRIOR),
        free_shape=found.get(Assumption.FREE_SHAPE),
        quoted=next(each for each in (chosen and chosen.assumption, *fallbacks) if each in found),
        fleet=fleet,
        cautions=tuple(cautions),
    )


def _predict(case: Case, fleet: Fleet, assumption: Assumption, horizon: float) -> Prediction:
    def at_shape(shape: float) -> Prediction:
        likelihood = case.test.likelihood
        if case.test.failures == 0:
            return bound_without_failures(fleet, likelihood, shape, horizon, case.options.level)
        average = ShapeAverage.at_shape(Model([likelihood]), shape)
        return predict(fleet, average, horizon, case.confidence)

    if assumption is Assumption.ASSUMED_SHAPE and case.assumed_shape:
        return at_shape(case.assumed_shape.shape)
    if assumption is Assumption.SHAPE_RANGE and case.assumed_shape and case.shape_range:
        shapes = np.geomspace(*case.shape_range.shape_range, _SHAPES_IN_RANGE)
        found = [at_shape(shape) for shape in (case.assumed_shape.shape, *shapes)]
        lower = min((each.lower for each in found if each.lower is not None), default=None)
        return Prediction(found[0].mean, lower, max(each.upper for each in found))
    fit = case.shape_prior if assumption is Assumption.SHAPE_PRIOR else case.free_shape
    if fit is None:
        raise DoesNotExistError("there is no such fit")
    return predict(fleet, fit.average, horizon, case.confidence)
