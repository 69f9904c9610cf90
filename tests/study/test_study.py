import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats
from support import default_config

from weibayes import InputError, LifeTest, analyze
from weibayes.config.agenda import Agenda
from weibayes.config.files import with_defaults
from weibayes.simulation.samples import samples
from weibayes.stats.data.design import Design, Kind
from weibayes.stats.data.likelihood import Likelihood
from weibayes.study.cases import StudyMethod, study_cases
from weibayes.study.findings import Findings
from weibayes.study.methods import Trial
from weibayes.study.rows import StudyRow


def case_of(**entry):
    block = default_config()["study"] | {"level": 0.8, "b_lives": [10], "designs": [entry]}
    return study_cases(block)[0]


def wald(test, level):
    def negative(point):
        shape = np.exp(point[1])
        life = stats.weibull_min(shape, scale=np.exp(point[0]) / (-np.log(0.9)) ** (1 / shape))
        terms = np.where(test.failed, life.logpdf(test.times), life.logsf(test.times))
        return -terms @ test.counts

    best, steps = optimize.minimize(negative, [-1, 0.5]).x, 1e-4 * np.eye(2)
    hessian = [
        [
            negative(best + a + b)
            - negative(best + a - b)
            - negative(best - a + b)
            + negative(best - a - b)
            for a in steps
        ]
        for b in steps
    ]
    error = np.sqrt(np.linalg.inv(np.array(hessian) / 4e-8)[0, 0])
    return dict(
        zip(("lower", "upper"), np.exp(stats.norm.interval(level, best[0], error)), strict=True)
    )


@pytest.mark.parametrize(
    "entry",
    [
        {"design": "type-2", "units": 12, "failures": 3},
        {"design": "progressive-type-2", "removals": [2, 0, 0, 4, 1]},
        {"design": "time-stopped", "units": 20, "failures": 6},
        {"design": "random", "units": 20, "failures": 6},
    ],
    ids=lambda entry: entry["design"],
)
def test_each_method_is_what_analyze_gives(entry, monkeypatch):
    monkeypatch.setattr("weibayes.study.methods.WIDTH_FROM_ONE_IN", 1)
    case, true, drawn_tests = case_of(**entry), 3.0, []
    monkeypatch.setattr(Likelihood, "of_samples", recording(drawn_tests))
    drawn = samples(case.design, np.random.default_rng(2), 6, case.removals)
    judged = Trial(case, drawn.likelihood).judged(true, drawn.ran_on)
    truth = stats.weibull_min.ppf(0.1, true)
    for index, (times, failures, counts) in enumerate(
        zip(*np.broadcast_arrays(*drawn_tests[0]), strict=True)
    ):
        flags = np.repeat([1, 0], times.size)
        test = LifeTest(
            np.tile(times ** (1 / true), 2), flags, np.append(failures, counts - failures)
        )
        found = analyze(
            test, shape=2, shape_range=(1.33, 3), shape_prior=(1.33, 3), level=0.8
        ).to_dict()
        ratio = analyze(test, level=0.8, interval="likelihood-ratio").to_dict()
        after_test = "free_shape" if found["shape_test"]["rejected"] else "assumed_shape"
        for method, limits in {
            StudyMethod.ASSUMED_SHAPE: found["assumed_shape"]["b10"],
            StudyMethod.SHAPE_RANGE: found["wrong_shape"]["b10"],
            StudyMethod.SHAPE_PRIOR: found["shape_prior"]["b10"],
            StudyMethod.UNKNOWN_SHAPE: found["free_shape"]["b10"],
            StudyMethod.LIKELIHOOD_RATIO: ratio["free_shape"]["b10"],
            StudyMethod.WALD: wald(test, 0.8),
            StudyMethod.PRETEST: found[after_test]["b10"],
        }.items():
            ours = judged[method]
            width = np.log(limits["upper"] / limits["lower"])
            assert_allclose(ours.widths[0, index] / true, width, rtol=5e-3, err_msg=method)
            assert ours.too_high[0, index] == (limits["lower"] > truth)
            assert ours.too_low[0, index] == (limits["upper"] < truth)


def recording(calls):
    original = Likelihood.of_samples

    def of_samples(*arrays):
        calls.append(arrays)
        return original(*arrays)

    return of_samples


@pytest.mark.parametrize("kind", [Kind.TIME_STOPPED, Kind.RANDOM])
def test_the_failures_are_those_expected(kind):
    drawn = samples(Design(kind, 40, 5), np.random.default_rng(0), 20_000).likelihood
    assert_allclose(drawn.timed.mean(), 5, atol=0.06)
    assert (drawn.counts.sum(axis=1) == 40).all()


def test_the_built_table(build):
    table = pd.read_csv(build.results / "study/interval_methods.csv")
    assert set(table.method) == set(StudyMethod)
    exact = table[table.design.isin(["complete", "type-2", "progressive-type-2"])]
    right = exact[
        (exact.method == "unknown_shape")
        | (exact.method == "assumed_shape") & (exact.true_shape == 2)
    ]
    error = np.sqrt(0.025 * 0.975 / right.replicates.iloc[0])
    assert_allclose(right[["too_high", "too_low"]], 0.025, atol=4 * error)
    assert (exact.no_fit == 0).all()
    empty = table.query("design == 'time-stopped' and failures == 2 and method == 'wald'")
    assert_allclose(empty.no_fit / empty.replicates, 0.95**40, atol=0.025)


def test_the_advice_follows_the_rows():
    def holding(**errors):
        plain = dict.fromkeys(StudyRow.__dataclass_fields__, 0) | {
            "quantity": "b10",
            "replicates": 10**6,
        }
        rows = [
            StudyRow(**plain | {"method": method, "true_shape": shape, "too_high": error})
            for method, pair in errors.items()
            for shape, error in zip((2, 9), pair, strict=True)
        ]
        findings = Findings(rows, default_config()["study"])
        return tuple(findings.holding(findings.designs, in_range=each) for each in (True, False))

    assert holding(wald=(0.03, 0.02), pretest=(0.01, 0.04)) == (["wald", "pretest"], ["wald"])
    assert holding(wald=(0.04, 0.02), pretest=(0.01, 0.01)) == (["pretest"], ["pretest"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"designs": [{"design": "type-2", "failures": 5}]}, r"study\.designs\.0: .*more units"),
        ({"designs": [{"design": "random", "removals": [1, 2]}]}, "removals define a progressive"),
        ({"shape_range": [3, 1]}, r"study\.shape_range: give a low shape"),
        ({"true_shape": [1]}, "did you mean true_shapes"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=message):
        Agenda(with_defaults([{"study": change}]))


def test_null_turns_it_off():
    assert "study" not in Agenda(with_defaults([{"study": None}])).experiments
