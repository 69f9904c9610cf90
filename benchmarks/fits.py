"""The free-shape fit beside surpyval, reliability and lifelines, and the whole command."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measuring import BIN, Figure, best_times, run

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


def _against_peers(name: str, seconds: list[float], least: float) -> Figure:
    detail = ", ".join(
        f"{package} {time:.2f} s" for package, time in zip(FITS, seconds, strict=True)
    )
    return Figure(
        f"{name}, the fastest peer over ours", min(seconds[1:]) / seconds[0], detail, least
    )


def large_fit() -> Figure:
    times, failed = million_rows()
    names, seconds, shapes = {"times": times, "failed": failed}, [], []
    for imports, fit in FITS.values():
        exec(imports, names)
        seconds += best_times(lambda fit=fit: exec(fit, names))
        shapes.append(names["shape"])
    np.testing.assert_allclose(shapes, shapes[0], rtol=1e-3)
    return _against_peers("Fit of 10⁶ censored rows", seconds, least=10)


def small_fit() -> Figure:
    read = (
        f"import numpy; times, status = numpy.loadtxt({str(MANN_FERTIG)!r}, delimiter=',',"
        " skiprows=1).T; failed = status == 1"
    )
    programs = ["\n".join([read, *lines]) for lines in FITS.values()]
    seconds = [
        min(run([BIN / "python", "-c", each]) for _ in range(3)).seconds for each in programs
    ]
    return _against_peers("Import and fit of Mann–Fertig", seconds, least=1)


def command() -> Iterator[Figure]:
    analyze = [BIN / "weibayes", "analyze", "--shape", 2, "--mission-time", 2.5]
    small = min(run([*analyze, MANN_FERTIG]) for _ in range(3))
    yield Figure("`weibayes analyze` on Mann–Fertig, s", small.seconds, most=2)
    with tempfile.TemporaryDirectory() as folder:
        path, rows = Path(folder, "million.csv"), np.column_stack(million_rows())
        np.savetxt(path, rows, fmt="%.4f,%d", header="time,status", comments="")
        large = run([*analyze, path])
    yield Figure("`weibayes analyze` on 10⁶ rows, s", large.seconds, most=10)
    yield Figure("Its memory, MB", large.megabytes, most=1000)


def figures() -> Iterator[Figure]:
    yield large_fit()
    yield small_fit()
    yield from command()
