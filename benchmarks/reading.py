"""Large files through the whole command, beside a script of pandas and surpyval."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from commands import ANALYZE, SCRIPT, in_turns, time_ratio
from fits import million_rows
from measuring import BIN, Figure, Usage

ROWS = 10**6
AS_OF = "2025-01-01"
EXPORT_SCRIPT = (
    "import sys, pandas, surpyval;"
    "data = pandas.read_csv(sys.argv[1], parse_dates=['Install date', 'End date']);"
    f"days = (data['End date'].fillna(pandas.Timestamp('{AS_OF}')) - data['Install date']).dt.days;"
    "running = (data.Status != 'Failed').to_numpy(int);"
    "print(surpyval.Weibull.fit(x=days.to_numpy(float), c=running).params)"
)
NOTES = ["", "Checked, no fault found", 'Seal replaced, 2" flange', "Noisy, see the work order"]


def write_export(path: Path, rows: int) -> None:
    """An asset register of eight columns, with two dates and a quoted note."""
    rng, today = np.random.default_rng(0), np.datetime64(AS_OF)
    installed = today - rng.integers(30, 3000, rows)
    ended = installed + np.ceil(2500 * rng.weibull(1.7, rows)).astype(int)
    failed = ended < today
    columns = {
        "Serial": [f"SN{number:08}" for number in rng.permutation(rows)],
        "Model": rng.choice(["PX-100", "PX-200", "PX-350"], rows),
        "Site": rng.choice(["North", "South", "East", "West"], rows),
        "Install date": installed.astype(str),
        "End date": np.where(failed, ended.astype(str), ""),
        "Status": np.where(failed, "Failed", "Running"),
        "Cost": rng.uniform(200, 900, rows).round(2),
        "Note": rng.choice(NOTES, rows),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def write_history(path: Path, rows: int) -> None:
    """A log of ten failures of each asset, at the readings of its hour meter, in order of time."""
    rng, events = np.random.default_rng(0), 10
    hours = np.ceil(2000 * rng.weibull(1.7, (rows // events, events))).cumsum(axis=1)
    columns = {
        "Asset": np.repeat([f"P{number:06}" for number in range(len(hours))], events),
        "Hours": hours.ravel().astype(int),
        "Status": "Failed",
        "Cost": rng.uniform(200, 900, rows).round(2),
    }
    pd.DataFrame(columns).sort_values("Hours").to_csv(path, index=False)


def _memory_ratio(name: str, first: Usage, second: Usage, most: float) -> Figure:
    detail = f"{first.megabytes:.0f} against {second.megabytes:.0f} MB"
    return Figure(name, first.megabytes / second.megabytes, detail, most=most)


def _exports(folder: Path) -> Iterator[Figure]:
    export, history = folder / "export.csv", folder / "history.csv"
    write_export(export, ROWS)
    write_history(history, ROWS)
    write_export(short_export := folder / "short_export.csv", ROWS // 4)
    write_history(short_history := folder / "short_history.csv", ROWS // 4)
    dated = [*ANALYZE, "--as-of", AS_OF]
    gaps = [*ANALYZE, "--unit-column", "Asset", "--history", "gaps"]
    theirs, ours, log, short, short_log = in_turns(
        [BIN / "python", "-c", EXPORT_SCRIPT, export],
        [*dated, export],
        [*gaps, history],
        [*dated, short_export],
        [*gaps, short_history],
    )
    yield time_ratio("Speed-up over the script, on an export of 10⁶ rows", theirs, ours, least=1.5)
    yield _memory_ratio("Its memory, as a multiple of the script's", ours, theirs, most=1.25)
    yield time_ratio("Time for a history of 10⁶ rows, relative to the export", log, ours, most=1)
    for name, whole, quarter in (("export", ours, short), ("history", log, short_log)):
        yield time_ratio(f"Time for four times the rows of the {name}", whole, quarter, most=4)
        yield _memory_ratio(f"Memory for four times the rows of the {name}", whole, quarter, most=4)


def _two_columns(folder: Path) -> Iterator[Figure]:
    text, book, script = (
        folder / "million.csv",
        folder / "lives.xlsx",
        [BIN / "python", "-c", SCRIPT],
    )
    rows = np.column_stack(million_rows())
    np.savetxt(text, rows, fmt="%.4f,%d", header="time,status", comments="")
    pd.read_csv(text, nrows=10**5).to_excel(book, index=False)
    forecast = [*ANALYZE, text, "--forecast", 100]
    theirs, ours, ahead = in_turns([*script, text], [*ANALYZE, text], forecast)
    yield time_ratio("Speed-up over the script, on 10⁶ rows of two columns", theirs, ours, least=3)
    yield Figure("Its memory, MB", ours.megabytes, most=1000)
    yield time_ratio("Time with `--forecast`, relative to without", ahead, ours, most=2)
    theirs, ours = in_turns([*script, book], [*ANALYZE, book])
    yield time_ratio("Speed-up over the script, on a workbook of 10⁵ rows", theirs, ours, least=3)


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _exports(Path(folder))
        yield from _two_columns(Path(folder))
