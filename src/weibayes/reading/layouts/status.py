"""What each status code means."""

from enum import IntEnum

from weibayes.errors import InputError
from weibayes.output.cautions import Concern
from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.cells import is_blank
from weibayes.reading.columns.column import Column
from weibayes.reading.columns.sheet import quoted
from weibayes.reading.columns.vocabulary import Role, legend_of, plain_code, says_running
from weibayes.reading.layouts.uses import Columns, Use

_SETTLE = "pass --failed with the code that means a failure"


class State(IntEnum):
    SUSPENDED = 0
    FAILED = 1
    # Found failed: at the first inspection, or between two.
    LEFT = 2
    INTERVAL = 3


def status_meanings(columns: Columns) -> dict[str, State]:
    """For each code as it was written."""
    column, failed = columns.used[Use.STATUS], columns.options.failed
    if column.role is Role.DATE or column is columns.used.get(Use.END):
        return {cell: State(not is_blank(cell)) for cell in column.distinct}
    is_modes = column is columns.used.get(Use.MODE)
    is_notes = column.role in (Role.LABEL, Role.UNKNOWN) and any(map(says_running, column.kinds))
    if failed is None and is_modes:
        return _meanings_of_modes(columns, column)
    if failed is None and is_notes and not (column.codes <= words.STATUS_WORDS - {""}):
        return {cell: State(not says_running(cell)) for cell in column.distinct}
    return _Codes(columns, column, blank=_meaning_of_blank(columns, is_modes, is_notes)).meanings()


def _meaning_of_blank(columns: Columns, is_modes: bool, is_notes: bool) -> State | None:
    column, end = columns.used[Use.STATUS], columns.used.get(Use.END)
    if is_notes and columns.options.failed is None and not column.codes & words.FAILED_WORDS:
        if "" in column.kinds and column.role is Role.UNKNOWN:
            columns.warn(f"A blank under {column} was read as a failure.", Concern.ROUTINE)
        return State.FAILED
    if is_modes or (column.role is Role.LABEL and columns.options.failed is not None):
        return State.SUSPENDED
    if end and all(is_blank(e) for e, s in zip(end.cells, column.cells, strict=True) if not s):
        return State.SUSPENDED
    return None


def _meanings_of_modes(columns: Columns, column: Column) -> dict[str, State]:
    if "c" in column.codes and column.codes & {"a", "b", "d"}:
        raise columns.error(
            f"C under {column} could be a mode, or censored; pass --failed with every "
            "mode, separated by commas"
        )

    def is_running(cell: str) -> bool:
        code = plain_code(cell)
        return is_blank(cell) or code in {"0", *words.SUSPENDED_WORDS} or says_running(cell)

    return {cell: State(not is_running(cell)) for cell in column.distinct}


class _Codes:
    def __init__(self, columns: Columns, column: Column, blank: State | None):
        self._columns, self._column = columns, column
        self._codes = {cell: plain_code(cell) for cell in column.distinct}
        self._known: dict[str, State] = {} if blank is None else {"": blank}
        self._known |= dict.fromkeys(words.LEFT_WORDS, State.LEFT)
        self._known |= dict.fromkeys(words.INTERVAL_WORDS, State.INTERVAL)
        self._present = [c for c in dict.fromkeys(self._codes.values()) if c not in self._known]

    def meanings(self) -> dict[str, State]:
        if "" in self._present:
            raise self._refusal(
                "",
                "is blank; write in whether the unit failed, or remove the row if it is no unit",
            )
        failed = self._columns.options.failed
        fails = self._usual() if failed is None else self._as_named(str(failed))
        for code in self._present:
            if code not in fails:
                raise self._refusal(code, f"has no settled meaning; {_SETTLE}")
        states = {code: State(value) for code, value in fails.items()} | self._known
        return {cell: states[code] for cell, code in self._codes.items()}

    def _refusal(self, code: str, cause: str) -> InputError:
        cell = next(cell for cell in self._codes if self._codes[cell] == code)
        subject = f"the status {quoted(cell)}" if cell else "the status"
        return self._columns.table.error(f"{subject} {cause}", self._column.cells.index(cell))

    def _as_named(self, failed: str) -> dict[str, bool]:
        named = {plain_code(code.strip()) for code in failed.split(",")}
        others = [code for code in self._present if code not in named | words.SUSPENDED_WORDS]
        absent = named.isdisjoint(self._codes.values())
        if absent and (len(others) > 1 or words.FAILED_WORDS.intersection(others)):
            found = ", ".join(map(quoted, list(self._codes)[:8]))
            raise self._columns.error(f"--failed {quoted(failed)} is not among the codes {found}")
        # One other code is the suspension. A second, or a word for failure, is more likely a slip.
        slips = [c for c in others if c in words.FAILED_WORDS and named & words.FAILED_WORDS]
        if slips := slips + others[1:]:
            raise self._refusal(
                slips[0],
                "is not named by --failed, and may not be a suspension; list every "
                "failure code, separated by commas, and keep one code for suspensions",
            )
        return {code: code in named for code in self._present}

    def _usual(self) -> dict[str, bool]:
        column, present, error = self._column, set(self._present), self._columns.error
        fails = dict.fromkeys(words.FAILED_WORDS, True) | dict.fromkeys(
            words.SUSPENDED_WORDS, False
        )
        fails |= {code: False for code in present if says_running(code)}
        if legend := legend_of(column.name):
            unexplained = present - legend.keys() - fails.keys()
            if len(legend) == len(unexplained) == 1:
                legend[unexplained.pop()] = not any(legend.values())
            return fails | legend
        flags, role = present & (words.TRUE_WORDS | words.FALSE_WORDS), column.role
        if "2" in present and present <= {"1", "2"}:
            raise error(
                f"the codes 1 and 2 under {column} mean opposite things in different programs; "
                f"{_SETTLE}"
            )
        # A digit in the name may be a legend that we cannot read.
        plain_roles = (Role.STATUS, Role.FAILURE, Role.SUSPENSION)
        if flags and (role not in plain_roles or "0" in column.name or "1" in column.name):
            otherwise = ", or --status-column none" if role is Role.UNKNOWN else ""
            raise error(
                f"{'/'.join(sorted(flags))} under {column} can mean opposite things (Minitab "
                f"takes 1 for a failure, and JMP 0); {_SETTLE}{otherwise}"
            )
        # F is a failure, or R's FALSE. Under "censored" the two agree.
        if "f" in present and role is Role.FAILURE and present <= {"t", "f"}:
            if "t" not in present:
                raise error(f"F under {column} can mean failed or false; {_SETTLE}")
            fails["f"] = False
        elif {"t", "f"} <= present and role is not Role.SUSPENSION:
            raise error(f"beside T, F under {column} can mean failed or false; {_SETTLE}")
        true_is_failure = role is not Role.SUSPENSION
        fails |= dict.fromkeys(words.TRUE_WORDS, true_is_failure)
        return fails | dict.fromkeys(words.FALSE_WORDS, not true_is_failure)
