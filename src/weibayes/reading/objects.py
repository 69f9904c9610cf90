"""Data that come as Python objects: frames, series, arrays and SciPy's `CensoredData`."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from weibayes.errors import InputError
from weibayes.options.reading import ReadOptions
from weibayes.reading.account import Reading
from weibayes.reading.columns.column import Column
from weibayes.reading.columns.sheet import Sheet, as_cell
from weibayes.reading.columns.table import Table
from weibayes.reading.columns.vocabulary import Role, role_of
from weibayes.reading.layouts.records import Records
from weibayes.reading.reader import read_table, with_units
from weibayes.stats.data.life_test import LifeTest, simplest
from weibayes.stats.data.observations import Observations

ONLY_WITH_ARRAYS = "status and counts go with an array of times"


def read_object(data: Any, status: Any, counts: Any, options: ReadOptions) -> Reading:
    """Rows are counted from 0 in messages."""
    if _is(data, "scipy.stats", "CensoredData"):
        data = _observations_of(data)
    if _is(data, "pandas", "Series") and _is_a_tally(data):
        data = data.rename_axis("time") if data.index.names == [None] else data
        data = data.to_frame("count")
    is_frame = (
        hasattr(data, "collect_schema") or hasattr(data, "columns") or isinstance(data, Mapping)
    )
    if (is_frame or isinstance(data, Observations)) and not (status is None and counts is None):
        raise InputError(ONLY_WITH_ARRAYS)
    if is_frame:
        return read_table(_table("the DataFrame", _columns_of(data)), options, "DataFrame")
    if not isinstance(data, Observations):
        status, counts = _aligned(data, status, "status"), _aligned(data, counts, "counts")
        if (
            _has_words_or_durations(data)
            or _has_words_or_durations(status)
            or options.failed is not None
        ):
            given = {"time": data, "status": status, "count": counts}
            columns = [_column(name, each) for name, each in given.items() if each is not None]
            return read_table(_table("the arrays", columns), options, "arrays")
        data = LifeTest(data, status, counts)
    if options != ReadOptions(units=options.units):
        raise InputError("of the reading options, only --units applies to an array or a LifeTest")
    if options.units is None:
        return Reading(simplest(data))
    rows = np.arange(data.times.size)
    records = Records(rows, data.lower, data.upper, data.counts, data.entry)
    return Reading(with_units(records, options).lives())


def _is(data: object, module: str, name: str) -> bool:
    """Without importing the module: if it is not loaded, this is none of its objects."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def _observations_of(data: Any) -> Observations:
    # SciPy offers no public view of the four parts.
    exact, left, right, between = data._uncensored, data._left, data._right, data._interval
    return Observations(
        np.concatenate([exact, np.zeros(left.size), right, between[:, 0]]),
        np.concatenate([exact, left, np.full(right.size, np.inf), between[:, 1]]),
    )


def _is_a_tally(series: Any) -> bool:
    """As from `value_counts()` or `groupby().size()`: the times are in the index."""
    if series.name == "proportion":
        raise InputError("these are shares of units; give their numbers, without normalize=True")
    of_times = any(role_of(str(name)) is Role.TIME for name in series.index.names)
    if of_times and (series.name is None or role_of(str(series.name)) is Role.COUNT):
        return bool(series.dtype.kind in "iu")
    return bool(series.name == "count" and not _is(series.index, "pandas", "RangeIndex"))


def _aligned(times: Any, other: Any, name: str) -> Any:
    """Two pandas series go together by their labels, as they do in pandas."""
    if not (_is(times, "pandas", "Series") and _is(other, "pandas", "Series")):
        return other
    if times.index.equals(other.index):
        return other
    if other.index.is_unique and times.index.isin(other.index).all():
        return other.loc[times.index]
    if times.index.isin(other.index).any() or times.size != other.size:
        raise InputError(f"the index of {name} does not match that of the times")
    return other


def _has_words_or_durations(values: Any) -> bool:
    try:
        array = np.asarray([] if values is None else values)
    except ValueError:
        return False
    if array.dtype == object and array.ndim == 1:
        return any(isinstance(each, str) or hasattr(each, "total_seconds") for each in array)
    return array.ndim == 1 and array.dtype.kind in "Um"


def _columns_of(frame: Any) -> list[Column]:
    if isinstance(frame, Mapping):
        return [_column(str(name), values) for name, values in frame.items()]
    import narwhals  # slow to import

    names = None
    if _is(frame, "pandas", "DataFrame"):
        named = [level for level, name in enumerate(frame.index.names) if name is not None]
        named = [level for level in named if frame.index.names[level] not in frame.columns]
        frame = frame.reset_index(level=named) if named else frame
        # The adapter wants names that are distinct, and text.
        names = list(map(str, frame.columns))
        frame = frame.set_axis([f"{place}" for place in range(len(names))], axis=1)
    try:
        adapted = narwhals.from_native(frame).lazy().collect()
    except TypeError:
        raise InputError(f"a {type(frame).__name__} is not a frame that can be read") from None
    columns = []
    for name, series in zip(names or adapted.columns, adapted.iter_columns(), strict=True):
        pairs = zip(series.to_list(), series.is_null().to_list(), strict=True)
        columns.append(_column(name, [None if missing else value for value, missing in pairs]))
    return columns


def _column(name: str, values: Any) -> Column:
    if isinstance(values, np.ndarray) and values.dtype.kind in "mM":
        values = values.astype(f"{values.dtype.kind}8[us]")
    if isinstance(values, str) or not hasattr(values, "__iter__"):
        raise InputError(f"{name} must be a list of values")
    plain = values.tolist() if hasattr(values, "tolist") else values
    plain = (each.item() if isinstance(each, np.number | np.bool_) else each for each in plain)
    cells = (as_cell(value) for value in plain)
    return Column(name, ["" if cell in ("nan", "NaT", "<NA>") else cell for cell in cells])


def _table(source: str, columns: list[Column]) -> Table:
    sheet = Sheet(source, place="row")
    if not columns or not columns[0].cells:
        raise sheet.error("there are no data rows")
    size = len(columns[0].cells)
    for column in columns:
        if len(column.cells) != size:
            raise InputError(f"{column.name} has {len(column.cells)} values for {size} times")
    filled = np.fromiter(map(any, zip(*(each.cells for each in columns), strict=True)), bool)
    if not filled.any():
        raise sheet.error("there are no data rows")
    table = Table(sheet, columns, np.arange(size))
    return table if filled.all() else table.take(np.flatnonzero(filled))
