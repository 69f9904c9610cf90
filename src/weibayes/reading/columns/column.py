"""One column, and what its values could be."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from weibayes.reading.columns.cells import is_blank, is_time
from weibayes.reading.columns.dates import days_of_number, is_date
from weibayes.reading.columns.numbers import is_number, rough_value
from weibayes.reading.columns.sheet import quoted
from weibayes.reading.columns.vocabulary import Role, plain_code, plain_name, role_of
from weibayes.stats.numerics.arrays import Floats

Rows = NDArray[np.intp]
_SAMPLE = 2000
# With more distinct cells than this in the sample, a column does not hold codes.
_MOST_CODES = 50


class Column:
    """Without a header, a column is not `named`, and goes by its number."""

    def __init__(self, name: str, cells: Sequence[str], named: bool = True):
        self.name, self.cells, self.named = name, cells, named

    def __str__(self) -> str:
        return quoted(self.name)

    def take(self, rows: Rows) -> "Column":
        return Column(self.name, list(map(self.cells.__getitem__, rows.tolist())), self.named)

    def called(self, pattern: str) -> bool:
        """Whether the pattern is somewhere in its name."""
        return self.named and bool(re.search(pattern, plain_name(self.name)))

    @cached_property
    def role(self) -> Role:
        """What the name suggests. Dates are dates under any name."""
        if self.holds_dates:
            return Role.DATE
        return role_of(self.name) if self.named else Role.UNKNOWN

    @cached_property
    def sample(self) -> Sequence[str]:
        if len(self.cells) <= _SAMPLE:
            return self.cells
        half = _SAMPLE // 2
        return [*self.cells[:half], *self.cells[half :: len(self.cells) // half]]

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def kinds(self) -> list[str]:
        """The distinct cells: all of them if they are few, else those of the sample."""
        sampled = list(dict.fromkeys(self.sample))
        if len(sampled) > _MOST_CODES:
            return sampled
        return self.distinct[:_SAMPLE]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.kinds if not is_blank(cell)]

    @cached_property
    def codes(self) -> set[str]:
        return set(map(plain_code, self.kinds)) - {""}

    @property
    def has_blanks(self) -> bool:
        return len(self.filled) < len(self.kinds)

    @cached_property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.kinds))

    @cached_property
    def holds_times(self) -> bool:
        return bool(self.filled) and all(map(is_time, self.filled))

    @cached_property
    def holds_dates(self) -> bool:
        cells = self.filled[:_MOST_CODES]
        if self.called(r"\bdat(?:e|um)\b") and cells and all(map(days_of_number, cells)):
            return True
        return 2 * sum(map(is_date, cells)) > len(cells)

    @property
    def is_flag(self) -> bool:
        """Zeros and ones, or words."""
        is_words = not (self.has_numbers or self.holds_times)
        return bool(self.codes) and (self.codes <= {"0", "1"} or is_words)

    @cached_property
    def values(self) -> Floats:
        """Of the sample, read roughly. NaN where a cell is no number."""
        return np.array([rough_value(cell) for cell in self.sample])

    @property
    def is_whole(self) -> bool:
        values = self.values
        return bool((np.isfinite(values) & (values >= 0) & (values == np.floor(values))).all())

    @property
    def is_serial(self) -> bool:
        """Whether its rows count up in ones."""
        first = self.values[: _SAMPLE // 2]
        return first.size > 2 and self.is_whole and bool((np.diff(first) == 1).all())

    @property
    def is_calendar_year(self) -> bool:
        return self.is_whole and 1900 <= self.values.min() <= self.values.max() <= 2100

    def mapped(self, meanings: dict[str, int]) -> NDArray[np.intp]:
        return np.fromiter(map(meanings.__getitem__, self.cells), np.intp, len(self.cells))

    def labelled(self) -> tuple[list[str], NDArray[np.intp]]:
        """The labels as first spelled, whatever their letter case, and each row's."""
        spellings: dict[str, str] = {}
        keys = {cell: _label_key(cell) for cell in self.distinct}
        for cell, key in keys.items():
            spellings.setdefault(key, cell or "(blank)")
        places = {key: place for place, key in enumerate(spellings)}
        rows = self.mapped({cell: places[key] for cell, key in keys.items()})
        return list(map(str, spellings.values())), rows

    def equals(self, value: str) -> NDArray[np.bool_]:
        wanted = _label_key(value)
        return self.mapped({cell: _label_key(cell) == wanted for cell in self.distinct}).astype(
            bool
        )


def _label_key(cell: str) -> str:
    """85.0 is 85, and `Wear ` is `wear`."""
    return re.sub(r"^(-?\d+)\.0$", r"\1", " ".join(cell.casefold().split()))


def listed(columns: Sequence[Column]) -> str:
    more = ", …" if len(columns) > 10 else ""
    return ", ".join(map(str, columns[:10])) + more
