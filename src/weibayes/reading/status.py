"""Which status codes mean a failure."""

from weibayes.reading.header import Frame
from weibayes.reading.sheet import quoted
from weibayes.reading.vocabulary import (
    FAILED_WORDS,
    FALSE_WORDS,
    INTERVAL_WORDS,
    SUSPENDED_WORDS,
    TRUE_WORDS,
    legend_of,
    plain_code,
)

_SETTLE = "pass --failed with the code that means a failure"


def read_status(
    frame: Frame, column: int, failed: str | int | None
) -> tuple[list[bool], dict[str, bool]]:
    """Whether each row is a failure, and what each code as written was taken to mean."""
    cells = frame.cells(column)
    codes = {cell: plain_code(cell) for cell in dict.fromkeys(cells)}

    def refusal(code: str, cause: str) -> Exception:
        cell = next(cell for cell in codes if codes[cell] == code)
        return frame.sheet.error(
            cause.replace("{}", quoted(cell), 1), frame.lines[cells.index(cell)]
        )

    present = list(dict.fromkeys(codes.values()))
    for code in present:
        if not code:
            raise refusal(code, "the status is blank; write in whether the unit failed")
        if code in INTERVAL_WORDS:
            raise refusal(
                code, "the status {} marks left- or interval-censored data, which are not supported"
            )

    if failed is None:
        meanings = _usual_meanings(frame, column, set(present))
        for code in present:
            if code not in meanings:
                raise refusal(code, f"the status {{}} has no settled meaning; {_SETTLE}")
    else:
        named = {plain_code(code.strip()) for code in str(failed).split(",")}
        others = [code for code in present if code not in named | SUSPENDED_WORDS]
        if named.isdisjoint(present) and (len(others) > 1 or FAILED_WORDS.intersection(others)):
            found = ", ".join(map(quoted, list(codes)[:8]))
            raise frame.error(f"--failed {quoted(str(failed))} is not among the codes {found}")
        # One other code is the suspension. A second, or a word for failure, is more likely a slip.
        doubtful = [
            code for code in others if code in FAILED_WORDS and named & FAILED_WORDS
        ] + others[1:]
        if doubtful:
            raise refusal(
                doubtful[0],
                "the status {} is not named by --failed, and may not be a suspension; list every "
                "failure code, separated by commas, and keep one code for suspensions",
            )
        meanings = {code: code in named for code in present}
    meaning_of = {cell: meanings[code] for cell, code in codes.items()}
    return [meaning_of[cell] for cell in cells], meaning_of


def _usual_meanings(frame: Frame, column: int, present: set[str]) -> dict[str, bool]:
    name, role = frame.names[column], frame.role(column)
    meanings = dict.fromkeys(FAILED_WORDS, True) | dict.fromkeys(SUSPENDED_WORDS, False)
    if legend := legend_of(name):
        unexplained = present - legend.keys() - meanings.keys()
        if len(legend) == len(unexplained) == 1:
            legend[unexplained.pop()] = not any(legend.values())
        return meanings | legend
    flags = present & (TRUE_WORDS | FALSE_WORDS)
    if "2" in present and present <= {"1", "2"}:
        raise frame.error(
            f"the codes 1 and 2 under {quoted(name)} mean opposite things in different programs;"
            f" {_SETTLE}"
        )
    # A digit in the name may be a legend that we cannot read.
    if flags and (role not in ("status", "failure", "suspension") or "0" in name or "1" in name):
        raise frame.error(
            f"{'/'.join(sorted(flags))} under {quoted(name)} can mean opposite things (Minitab "
            f"takes 1 for a failure, and JMP 0); {_SETTLE}"
        )
    # F is a failure, or R's FALSE. Under "censored" the two agree.
    if "f" in present and role == "failure" and present <= {"t", "f"}:
        if "t" not in present:
            raise frame.error(f"F under {quoted(name)} can mean failed or false; {_SETTLE}")
        meanings["f"] = False
    elif {"t", "f"} <= present and role != "suspension":
        raise frame.error(f"beside T, F under {quoted(name)} can mean failed or false; {_SETTLE}")
    true_is_failure = role != "suspension"
    return (
        meanings
        | dict.fromkeys(TRUE_WORDS, true_is_failure)
        | dict.fromkeys(FALSE_WORDS, not true_is_failure)
    )
