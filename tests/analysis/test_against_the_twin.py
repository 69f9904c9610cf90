"""`analyze`, from a table of each kind and under each option, against the slow twin."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from twin import Twin, Unit

from weibayes import analyze

RNG = np.random.default_rng(8)
SIZE = 36
LIVES = np.round(30 + 100 * RNG.weibull(1.8, SIZE), 3)
STOPS, ENTRIES = RNG.uniform(60, 260, SIZE).round(2), RNG.uniform(0, 29, SIZE).round(2)
MODES, LOTS = np.resize(["leak", "wear", "wear"], SIZE), np.resize(["a", "b"], SIZE)


def stopped(stops, entries=0 * ENTRIES):
    rows = np.broadcast_arrays(LIVES, stops, entries)
    return [Unit(min(t, s), t if t <= s else np.inf, e) for t, s, e in zip(*rows, strict=True)]


def inspected(entries=0 * ENTRIES):
    lowers = np.minimum(LIVES // 35 * 35, 175)
    return [
        Unit(low, low + 35 if low < 175 else np.inf, e)
        for low, e in zip(lowers, entries, strict=True)
    ]


KINDS = {
    "complete": stopped(np.inf),
    "type-2": stopped(np.sort(LIVES)[19]),
    "time-stopped": stopped(130),
    "random": stopped(STOPS),
    "late-entry": stopped(STOPS, 2 * ENTRIES * (LIVES > 60)),
    "inspected": inspected(),
    # Some entries fall within the window in which the unit failed.
    "inspected, entered late": inspected(
        np.where(np.arange(SIZE) % 5 == 0, LIVES.clip(max=170) - 5, 0)
    ),
}
OPTIONS = {
    "none": {},
    "one-sided": {"one_sided": True, "level": 0.8},
    "plain": {"interval": "likelihood-ratio", "level": 0.9},
    "adjusted": {"interval": "adjusted-likelihood-ratio"},
    "mission": {"mission_time": [70, 90]},
    "location": {"location": 20, "mission_time": 70},
    "groups": {"group_column": "lot", "one_sided": True},
    "modes": {"mode_column": "mode", "one_sided": True, "mission_time": 80},
}


@cache
def found(kind, option):
    lower, upper, entry = np.array(KINDS[kind]).T
    table = {"lower": lower, "upper": np.where(upper < np.inf, upper, np.nan), "entry": entry}
    options = OPTIONS[option] | {
        "lower_column": "lower",
        "upper_column": "upper",
        "entry_column": "entry",
    }
    if "group_column" in options:
        table["lot"] = LOTS
    if "mode_column" in options:
        table["mode"] = np.where(upper < np.inf, MODES, "")
    return analyze(table, shape=1.6, shape_range=(1.2, 2.4), **options).to_dict()


def twin_of(units, options):
    level, location = options.get("level", 0.95), options.get("location", 0)
    tail = (1 - level) / (1 if options.get("one_sided") else 2)
    shifted = np.maximum(np.array(units) - location, 0)
    return Twin(shifted, tail, adjusted=options.get("interval") != "likelihood-ratio")


def main_quantity(options):
    """Its key; ln scale from a working value, and the reverse; and its value from that."""
    location = options.get("location", 0)
    if "mission_time" not in options:
        c = np.log(-np.log(0.9))
        return "b10", lambda b, u: u - c / b, lambda b, s: s + c / b, lambda u: location + np.exp(u)
    y = np.log(np.ravel(options["mission_time"])[0] - location)
    return (
        "reliability",
        lambda b, u: y + u / b,
        lambda b, s: b * (s - y),
        lambda u: np.exp(-np.exp(-u)),
    )


def ends(section):
    return [section["lower"], section["upper"]]


def parts(kind, option):
    units, whole = KINDS[kind], found(kind, option)
    if option == "groups":
        return [
            (whole["groups"][lot], [u for u, own in zip(units, LOTS, strict=True) if own == lot])
            for lot in "ab"
        ]
    if option == "modes":
        return [(whole["modes"][mode], of_mode(units, mode)) for mode in ("leak", "wear")]
    return [(whole, units)]


def of_mode(units, mode):
    """A failure in another mode is a suspension, midway between the ages that bound it."""

    def suspended(unit):
        midway = (max(unit.lower, unit.entry) + unit.upper) / 2
        return Unit(midway, np.inf, unit.entry) if unit.upper < np.inf else unit

    return [u if own == mode else suspended(u) for u, own in zip(units, MODES, strict=True)]


@pytest.mark.parametrize("option", OPTIONS)
@pytest.mark.parametrize("kind", KINDS)
def test_every_row_of_the_ladder(kind, option):
    options = OPTIONS[option]
    key, log_scale_at, working, value = main_quantity(options)
    for result, units in parts(kind, option):
        twin, free = twin_of(units, options), result["free_shape"]
        shape = twin.best_shape()
        assert_allclose(free["shape"]["estimate"], shape, rtol=1e-5)
        assert_allclose(free["loglik"], twin.loglik(shape, twin.best_scale(shape)), rtol=1e-9)
        left_at_failures = set(twin.lower[~twin.failed]) <= set(twin.lower[twin.timed])
        exact = left_at_failures and kind in ("complete", "type-2") and "interval" not in options
        assert free["exact"] == exact
        limits = (twin.conditional_limits if exact else twin.ratio_limits)(log_scale_at, working)
        assert_allclose(ends(free[key]), value(limits), rtol=2e-5)
        at = {
            b: value(working(b, np.log(twin.scale_limits(b))))
            for b in (1.6, *np.linspace(1.2, 2.4, 13))
        }
        assert_allclose(ends(result["assumed_shape"][key]), at[1.6], rtol=1e-6)
        widest = [np.min(list(at.values())), np.max(list(at.values()))]
        assert_allclose(ends(result["wrong_shape"][key]), widest, rtol=2e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_all_modes_together(kind):
    options = OPTIONS["modes"]
    _, log_scale_at, working, _ = main_quantity(options)
    twins = [twin_of(of_mode(KINDS[kind], mode), options) for mode in ("leak", "wear")]
    best = np.array([np.exp(-working(t.best_shape(), t.best_scale(t.best_shape()))) for t in twins])
    most, least = np.exp(-np.array([twin.ratio_limits(log_scale_at, working) for twin in twins])).T
    hazards = best.sum() + np.array(
        [np.linalg.norm(most - best), -np.linalg.norm(best - least, 1.25)]
    )
    assert_allclose(
        ends(found(kind, "modes")["all_modes"]["reliability"]), np.exp(-hazards), rtol=2e-5
    )
