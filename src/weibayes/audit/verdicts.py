"""The rules that judge a printed cell."""

import math
from collections import defaultdict
from collections.abc import Sequence

from scipy.special import bdtr, bdtrc

from weibayes.audit.contract import Cell, Table
from weibayes.audit.printed import decimals

FAMILY_ERROR = 0.05
# A run can judge a simulated cell when its error is within this share of the paper's.
ERROR_SHARE = 0.1


def matches(text: str, value: float, table: Table, family: int) -> bool:
    """Whether the printed `text` is `value`. `family` counts the paper's simulated cells."""
    if not math.isfinite(value):
        return False
    if table.runs is None:
        return abs(float(text) - value) * 10.0 ** decimals(text, table) <= 1 + 1e-9
    hits = round(float(text) * table.runs)
    if not 0 <= hits <= table.runs:
        return False
    tail = min(bdtr(hits, table.runs, value), bdtrc(hits - 1, table.runs, value))
    return bool(2 * tail >= FAMILY_ERROR / family)


def is_garbled(text: str, value: float, table: Table) -> bool:
    """Whether `text` is a matching text with one digit changed, or its leading part damaged.

    A simulated value has hundreds of matching texts, so nearly any text would qualify: none does.
    """
    if table.runs is not None or not math.isfinite(value):
        return False
    places = decimals(text, table)
    mantissa, _, exponent = text.lower().partition("e")
    shift = int(exponent or 0)
    shown = f"{float(mantissa):.{places + shift}f}"
    for rounding in (math.floor, math.ceil):
        right = f"{rounding(value * 10.0**places) / 10.0 ** (places + shift):.{places + shift}f}"
        if len(right) == len(shown) and sum(a != b for a, b in zip(right, shown, strict=True)) == 1:
            return True
        # Fewer than three intact decimals could be chance.
        if places + shift >= 3 and right.partition(".")[2] == shown.partition(".")[2]:
            return True
    return False


def judge(cells: Sequence[Cell], table: Table, family: int) -> list[str]:
    """The verdict on each of a table's cells, from its labels, printed, computed and replica."""

    def first_look(cell: Cell) -> str:
        if matches(cell["printed"], cell["computed"], table, family):
            return "agrees"
        return "explained" if matches(cell["printed"], cell["replica"], table, family) else ""

    verdicts = [first_look(cell) for cell in cells]
    rows = defaultdict(list)
    for index, cell in enumerate(cells):
        rows[(table.panel(cell), *(cell[name] for name in table.rows))].append(index)
    for row in rows.values():
        unmatched = [index for index in row if not verdicts[index]]
        for index in unmatched:
            cell = cells[index]
            garbled = any(
                is_garbled(cell["printed"], cell[v], table) for v in ("computed", "replica")
            )
            verdicts[index] = (
                "misprint" if garbled and 2 * len(unmatched) < len(row) else "unexplained"
            )
    return verdicts


def paper_error(value: float, runs: int) -> float:
    """The standard error of a share of `runs`, and never less than one run."""
    return max(math.sqrt(value * (1 - value) / runs), 1 / runs)


def too_coarse(cell: Cell, table: Table) -> bool:
    """Whether our own Monte Carlo error is too large to judge this cell."""
    if table.runs is None:
        return False
    return not cell["computed_se"] <= ERROR_SHARE * paper_error(cell["computed"], table.runs)
