"""The free-shape fit beside surpyval, reliability and lifelines."""

from collections.abc import Iterator

import numpy as np
from measuring import BIN, Figure, best_times, run

from weibayes import FreeShapeFit, LifeTest, Observations
from weibayes.locations import SHIPPED

# Each finds `shape` from the arrays `times` and `failed`, with its plots and printing off.
FITS = {
    "weibayes": (
        "from weibayes import FreeShapeFit, LifeTest",
        "shape = FreeShapeFit(LifeTest(times, failed)).shape",
    ),
    "surpyval": (
        "from surpyval import Weibull",
        "shape = Weibull.fit(x=times, c=(~failed).astype(int)).params[1]",
    ),
    "reliability": (
        "from reliability.Fitters import Fit_Weibull_2P",
        "shape = Fit_Weibull_2P(failures=times[failed], right_censored=times[~failed],"
        " show_probability_plot=False, print_results=False).beta",
    ),
    "lifelines": (
        "from lifelines import WeibullFitter",
        "shape = WeibullFitter().fit(times, failed).rho_",
    ),
}
MANN_FERTIG = SHIPPED / "data" / "mann_fertig.csv"


def million_rows() -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    lives, stops = 1000 * rng.weibull(1.7, 10**6), rng.uniform(1, 2000, 10**6)
    return np.minimum(lives, stops), lives <= stops


def _against_peers(name: str, seconds: dict[str, float], least: float) -> Figure:
    detail = ", ".join(f"{package} {time:.2f} s" for package, time in seconds.items())
    ours, *theirs = seconds.values()
    return Figure(f"Speed-up over the fastest peer, {name}", min(theirs) / ours, detail, least)


def large_fit() -> Figure:
    times, failed = million_rows()
    names, seconds, shapes = {"times": times, "failed": failed}, [], []
    for imports, fit in FITS.values():
        exec(imports, names)
        seconds += best_times(lambda fit=fit: exec(fit, names))
        shapes.append(names["shape"])
    np.testing.assert_allclose(shapes, shapes[0], rtol=1e-3)
    return _against_peers(
        "fit of 10⁶ censored rows", dict(zip(FITS, seconds, strict=True)), least=10
    )


def small_fit() -> Figure:
    read = (
        f"import numpy; times, status = numpy.loadtxt({str(MANN_FERTIG)!r}, delimiter=',',"
        " skiprows=1).T; failed = status == 1"
    )
    programs = ["\n".join([read, *lines]) for lines in FITS.values()]
    seconds = [
        min(run([BIN / "python", "-c", each]) for _ in range(3)).seconds for each in programs
    ]
    return _against_peers(
        "import and fit of Mann–Fertig", dict(zip(FITS, seconds, strict=True)), least=1
    )


def interval_fit() -> Figure:
    """Each of 100,000 lives is seen only between two inspections of its own."""
    import lifelines
    import surpyval

    rng = np.random.default_rng(0)
    lives, gaps = 1000 * rng.weibull(1.7, 10**5), rng.uniform(50, 300, 10**5)
    lower = np.minimum(np.floor(lives / gaps), np.ceil(1200 / gaps)) * gaps
    upper = np.where(lower < 1200, lower + gaps, np.inf)
    # The peers want a lower bound above 0.
    least = np.maximum(lower, 1e-9)
    fits = {
        "weibayes": lambda: FreeShapeFit(Observations(lower, upper)).shape,
        "surpyval": lambda: surpyval.Weibull.fit(xl=least, xr=upper).params[1],
        "lifelines": lambda: lifelines.WeibullFitter().fit_interval_censoring(least, upper).rho_,
    }
    np.testing.assert_allclose([fit() for fit in fits.values()], fits["weibayes"](), rtol=1e-3)
    seconds = dict(zip(fits, best_times(*fits.values()), strict=True))
    return _against_peers("fit of 10⁵ interval-censored rows", seconds, least=5)


def exact_limits() -> Figure:
    import surpyval

    times, status = np.loadtxt(MANN_FERTIG, delimiter=",", skiprows=1).T

    def ours() -> object:
        fit = FreeShapeFit(LifeTest(times, status))
        return fit.shape_interval(), fit.b_life(0.1)

    def theirs() -> object:
        fit = surpyval.Weibull.fit(x=times, c=1 - status.astype(int))
        # The second call reuses the first one's samples.
        bootstrap = {"method": "bootstrap", "n_boot": 1000, "random_state": 0}
        return fit.param_cb("beta", **bootstrap), fit.quantile_cb(0.1, **bootstrap)

    (fast,), (slow,) = best_times(ours, rounds=10), best_times(theirs, rounds=1)
    name = "Speed-up over surpyval's bootstrap, exact limits of the shape and B10"
    return Figure(name, slow / fast, f"{slow:.1f} s against {1000 * fast:.1f} ms", least=1000)


def figures() -> Iterator[Figure]:
    yield large_fit()
    yield small_fit()
    yield interval_fit()
    yield exact_limits()
