"""The statements and numbers in the text."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtri

from weibayes.audit.claims import Claim, Examiner, fact, untestable
from weibayes.audit.results import Results, where
from weibayes.papers.khan_pasha_pasha.tables import PAPER, SCALE, SHAPES
from weibayes.stats.distribution import Weibull

_TEST = Examiner(["percent", "shape", "scale", "location"], PAPER.symbols)
NORMAL_KURTOSIS = float(ndtri(0.75) / (2 * ndtri(0.9)))
# Shape, two B-lives, and the "factor" by which section 3 says that they differ.
_GAPS = [(1.0, i, i + 1, 10) for i in range(1, 5)] + [(2, 1, 4, 100), (2, 3, 5, 50)]
_GAPS += [(shape, *pair, 100) for shape in (3, 3.4, 5) for pair in ((1, 3), (2, 5))]


def kurtosis_peak() -> tuple[float, float]:
    shapes = np.arange(1, 5, 0.001)
    values = Weibull(shapes).percentile_kurtosis()
    return float(shapes[values.argmax()]), float(values.max())


def _numbers() -> Iterator[Claim]:
    ends, unit = Weibull([SHAPES[0], SHAPES[-1]], SCALE), Weibull([1, 3.4], 10)
    for name, subject, printed, values in (
        ("b25", "B25", ("0.003883", "882.8589"), ends.b_life(0.25)),
        ("b50", "B50", ("25.60086", "964.0122"), ends.b_life(0.5)),
        ("b75", "B75", ("26215.28", "1033.203"), ends.b_life(0.75)),
        ("b90", "B90", ("4189449", "1086.98"), ends.b_life(0.9)),
        (
            "deviation",
            "the quartile deviation",
            ("13107.64", "75.17194"),
            ends.quartile_deviation(),
        ),
        (
            "coefficient",
            "the quartile coefficient",
            ("1.000000", "0.078465"),
            ends.quartile_coefficient(),
        ),
    ):
        units = [10.0 ** -len(text.partition(".")[2]) for text in printed]
        yield Claim(
            f"range-{name}",
            f"From shape 0.1 to 10, {subject} runs from {printed[0]} to {printed[1]}.",
            *fact(
                bool(np.all(abs(values - np.array(printed, dtype=float)) <= units)),
                f"It runs from {values[0]:.7g} to {values[1]:.7g}.",
            ),
        )
    shares = unit.cdf(10)
    yield Claim(
        "characteristic-life",
        "At every shape, a share 0.63212 has failed by the scale.",
        *fact(bool(np.all(abs(shares - 0.63212) <= 1e-5)), f"The share is {shares[0]:.6f}."),
    )


def _lives(lives: pd.DataFrame) -> Iterator[Claim]:
    yield Claim(
        "early-lives-rise",
        "The lives up to B50 lengthen with the shape.",
        *_TEST.trend(lives[lives.percent <= 50], "shape", 1),
    )
    yield Claim(
        "late-lives-fall",
        "B75 and B90 shorten with the shape.",
        *_TEST.trend(where(lives, percent=[75, 90]), "shape", -1),
    )
    tiny = lives[(lives["shape"] <= 0.3) & (lives.percent <= 5)]
    yield Claim(
        "effectively-zero",
        "B1 to B5 are effectively zero (read as under 0.01% of the scale) for shapes up to 0.3.",
        *_TEST.every(tiny, 1e-4 - (tiny.computed - tiny.location) / tiny.scale, "{computed:.3g}"),
    )
    gaps = pd.DataFrame(_GAPS, columns=["shape", "low", "high", "stated"])
    low, high = (Weibull(gaps["shape"], SCALE).b_life(gaps[end] / 100) for end in ("low", "high"))
    for name, reading, values in (
        ("ratios", "ratios", high / low),
        ("steps", "differences", high - low),
    ):
        cases = gaps.assign(value=values)
        yield Claim(
            f"factors-as-{name}",
            "Pairs of B1 to B5 differ by “factors” of about 10 at shape 1, and 50 or 100 at shapes "
            f"2 to 5 (read as {reading}, to within 10%).",
            *_TEST.every(
                cases,
                0.1 - (cases.value / cases.stated - 1).abs(),
                "B{high:g} and B{low:g} give {value:.3g}, not {stated:g}",
            ),
        )


def _measures(measures: pd.DataFrame) -> Iterator[Claim]:
    for name, subject in (
        ("deviation", "quartile deviation"),
        ("coefficient", "quartile coefficient"),
    ):
        yield Claim(
            f"{name}-falls",
            f"The {subject} falls as the shape rises.",
            *_TEST.trend(where(measures, quantity=f"quartile_{name}"), "shape", -1),
        )
    skew = where(measures, quantity="skewness")
    life, shape = Weibull(skew["shape"]), skew["shape"].to_numpy()
    skew = skew.assign(
        mean=life.mttf(), median=life.b_life(0.5), mode=np.maximum(1 - 1 / shape, 0) ** (1 / shape)
    )
    side = np.sign(skew.computed)
    order = pd.concat(
        [side * (skew["mean"] - skew["median"]), side * (skew["median"] - skew["mode"])], axis=1
    )
    yield Claim(
        "skewness-order",
        "The sign of the quartile skewness gives the order of mean, median and mode.",
        *_TEST.every(
            skew,
            order.min(axis=1),
            "skewness {computed:.3g}, with mean {mean:.4f}, median {median:.4f} and mode "
            "{mode:.4f} in units of the scale",
        ),
    )
    yield Claim(
        "normal-kurtosis",
        "The normal distribution has percentile kurtosis 3.",
        *fact(abs(NORMAL_KURTOSIS - 3) < 0.5, f"It has {NORMAL_KURTOSIS:.4f}."),
    )
    rises = _TEST.trend(where(measures, quantity="kurtosis"), "shape", 1)
    (shape_at_peak, peak), limit = kurtosis_peak(), Weibull(1e9).percentile_kurtosis()
    yield Claim(
        "kurtosis-rises",
        "The percentile kurtosis rises with the shape to an asymptote.",
        fact(bool(limit >= peak), "").verdict,
        f"It peaks at {peak:.5f} near shape {shape_at_peak:.2f}, and tends to {limit:.4f}. "
        f"On the grid: {rises.evidence}",
    )


def claims(results: Results) -> Iterator[Claim]:
    yield from _numbers()
    yield from _lives(results.grids["b_lives"])
    yield from _measures(results.grids["measures"])
    yield Claim(
        "resemblance",
        "The distribution resembles a lognormal at shape 2.5, and a normal at 3.4.",
        *untestable("The paper gives no measure of resemblance."),
    )
