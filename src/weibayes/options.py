"""The options of an analysis: one list for the command line, Python and `datasets:` entries."""

from dataclasses import dataclass, field
from typing import Any, Literal


def _option(text: str, metavar: Any, kind: type = float, default: Any = None, **more: Any) -> Any:
    return field(default=default, metadata={"help": text, "metavar": metavar, "type": kind, **more})


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read the file"""

    units: int | None = _option("units on test; any not listed outlived the last failure", "N", int)
    failed: str | int | None = _option(
        "status code, or comma-separated codes, of a failure", "CODE", str
    )
    time_column: str | int | None = _option("name or number of the column of times", "COLUMN", str)
    status_column: str | int | None = _option("column of status codes, or 'none'", "COLUMN", str)
    count_column: str | int | None = _option("column of counts, or 'none'", "COLUMN", str)
    decimal: Literal["point", "comma"] | None = _option(
        "decimal mark: point or comma", "MARK", str, choices=("point", "comma")
    )
    encoding: str | None = _option("text encoding, such as cp1251", "NAME", str)
    sheet: str | None = _option("worksheet of a workbook", "NAME", str)


@dataclass(frozen=True, kw_only=True)
class AnalysisOptions:
    """What to compute (times and scales are in the file's own unit)"""

    shape: float | None = _option("assumed Weibull shape; without it the shape is fitted", "B")
    level: float = _option("confidence level (default 0.95)", "P", default=0.95)
    mission_time: float | None = _option("time at which to give reliability and hazard", "T")
    shape_range: tuple[float, float] | None = _option(
        "plausible shapes (default B/1.5 to 1.5 B)", ("LOW", "HIGH"), nargs=2
    )
    prior_scale: float | None = _option("scale that earlier experience suggests", "S")
    prior_failures: float | None = _option("failures that this experience is worth", "N")
    asymmetry: float | None = _option("LINEX asymmetry; above 0, overestimates cost more", "A")
    guess_scale: float | None = _option("guessed scale, for shrinkage and pre-test estimates", "S")
    guess_failures: float = _option(
        "failures that the guess is worth (default 2)", "N", default=2.0
    )
    significance: float = _option("size of the test of the guess (default 0.05)", "P", default=0.05)
    seed: int = _option("seed of the simulations (default 0)", "N", int, default=0)


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def split_options(options: dict[str, Any]) -> tuple[ReadOptions, AnalysisOptions]:
    reading = {name for name in options if name in ReadOptions.__dataclass_fields__}
    return (
        ReadOptions(**{name: options[name] for name in reading}),
        AnalysisOptions(**{name: options[name] for name in options.keys() - reading}),
    )
