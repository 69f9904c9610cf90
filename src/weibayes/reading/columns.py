"""Decides what each column holds, from its name and, where that is not enough, its cells."""

from weibayes.options import ReadOptions
from weibayes.reading.header import Frame
from weibayes.reading.numbers import is_number
from weibayes.reading.sheet import quoted
from weibayes.reading.vocabulary import (
    COUNT_WORDS,
    STATUS_WORDS,
    Role,
    names_a_time,
    plain_code,
    plain_name,
)

_SAMPLE = 2000


class Columns:
    """`used` maps each use to its column. The uses are time, status, count, failures and removals
    (counts at that time), and failure times and suspension times."""

    def __init__(self, frame: Frame, options: ReadOptions):
        self._frame, self._options = frame, options
        self.used: dict[str, int] = {}
        self._settled: set[str] = set()
        self._roles = [frame.role(column) for column in range(len(frame.names))]
        self._samples = [frame.cells(column, _SAMPLE) for column in range(len(frame.names))]
        for use in ("time", "status", "count"):
            if (wanted := getattr(options, f"{use}_column")) is not None:
                self._assign_named(use, str(wanted))
        if "time" not in self.used:
            self._find_time()
        if "time" in self.used:
            self._find_status()
            self._take("removals", self._free("removals"), "a file with only one")
        self._find_count()

    def ignored(self) -> list[int]:
        return self._free(*set(self._roles))

    def _assign_named(self, use: str, wanted: str) -> None:
        self._settled.add(use)
        if wanted.lower() == "none" and use != "time":
            return
        names, every = self._frame.names, range(len(self._frame.names))
        found = (
            [i for i in every if names[i].casefold() == wanted.casefold()]
            or [i for i in every if wanted == str(i + 1)]
            or [i for i in every if plain_name(names[i]) == plain_name(wanted)]
        )
        if len(found) != 1 or found[0] in self.used.values():
            raise self._frame.error(
                f"--{use}-column {quoted(wanted)} must name or number one column, not used "
                f"otherwise, of {self._frame.listed(every)}"
            )
        self.used[use] = found[0]

    def _free(self, *roles: Role) -> list[int]:
        return [
            column
            for column, role in enumerate(self._roles)
            if role in roles
            and column not in self.used.values()
            and (self._frame.names[column] or any(self._samples[column]))
        ]

    def _take(self, use: str, candidates: list[int], option: str) -> bool:
        if len(candidates) > 1:
            listed = self._frame.listed(candidates)
            raise self._frame.error(f"each of {listed} could be the {use} column; pass {option}")
        if candidates:
            self.used[use] = candidates[0]
        return bool(candidates)

    def _numeric(self, columns: list[int]) -> list[int]:
        return [column for column in columns if any(map(is_number, self._samples[column]))]

    def _codes(self, column: int) -> set[str]:
        return set(map(plain_code, set(self._samples[column]))) - {""}

    def _is_flag(self, column: int) -> bool:
        codes = self._codes(column)
        return bool(codes) and (codes <= {"0", "1"} or not any(map(is_number, codes)))

    def _find_time(self) -> None:
        if starts := self._numeric(self._free("start")):
            raise self._frame.error(
                f"the column {self._frame.listed(starts[:1])} makes these interval-censored or "
                "truncated data, which are not supported; if it does not, pass --time-column"
            )
        times = self._numeric(self._free("time")) or self._free("time")
        failures, suspensions = (
            [column for column in self._free(role) if not self._is_flag(column)]
            for role in ("failure", "suspension")
        )
        named = [
            c for c in self._numeric(failures + suspensions) if names_a_time(self._frame.names[c])
        ]
        if times:
            self._take("time", sorted(times + named), "--time-column")
        elif suspensions and "status" not in self.used and (failures or len(self._roles) == 1):
            self._take("failure times", failures, "--time-column")
            self._take("suspension times", suspensions, "--time-column")
            self._check_suspension_times()
        elif not self._take("time", failures or self._unnamed_times(), "--time-column"):
            listed = self._frame.listed(range(len(self._roles)))
            raise self._frame.error(
                f"no column of times was found among {listed}; pass --time-column"
            )

    def _unnamed_times(self) -> list[int]:
        if len(self._roles) == 1:
            return self._free("", "failure")
        return [column for column in self._numeric(self._free("")) if not self._is_flag(column)]

    def _check_suspension_times(self) -> None:
        column = self.used["suspension times"]
        whole = all(map(str.isdigit, self._samples[column]))
        named = [names_a_time(self._frame.names[each]) for each in self.used.values()]
        if (whole and named == [True, False]) or self._free("status", "unclear status", "removals"):
            raise self._frame.error(
                f"{self._frame.listed([column])} could hold times, counts or codes; call it "
                "'suspension time' or 'removed', or pass --time-column and --status-column"
            )

    def _find_status(self) -> None:
        if "status" in self._settled:
            return
        failures, suspensions = self._free("failure"), self._free("suspension")
        statuses = self._free("status", "unclear status")
        removals = self._free("removals")
        counted = self._numeric(failures) and not statuses and self._options.failed is None
        if counted and (self._numeric(suspensions) or removals or self._is_plural(failures[0])):
            self._take("failures", failures, "--status-column")
            self._take("removals", suspensions + removals, "--status-column")
            return
        worded = [c for c in self._free("") if self._codes(c) and self._codes(c) <= STATUS_WORDS]
        if self._take(
            "status", sorted(statuses + failures + suspensions) or worded, "--status-column"
        ):
            return
        # Reading every row as a failure is safe only if no other column could say otherwise.
        unknown = [column for column in self._free("") if self._codes(column)]
        if (
            len(unknown) == 1
            and (self._options.failed is not None or self._is_flag(unknown[0]))
            and not removals
        ):
            self.used["status"] = unknown[0]
        elif unknown and not removals:
            raise self._frame.error(
                f"no status column was found, and {self._frame.listed(unknown)} may be one; pass "
                "--status-column with its name, or with 'none' if every row is a failure"
            )

    def _is_plural(self, column: int) -> bool:
        name = plain_name(self._frame.names[column])
        return name.endswith("s") or name.split()[0] in COUNT_WORDS

    def _find_count(self) -> None:
        if "count" not in self._settled and not self._take(
            "count", self._free("count"), "--count-column"
        ):
            unclear = self._free("unclear count") if self._frame.named else self._free("")
            for column in unclear:
                cells = [plain_code(cell) for cell in self._samples[column]]
                if all(map(str.isdecimal, cells)) and not _is_harmless(cells):
                    raise self._frame.error(
                        f"the column {self._frame.listed([column])} may hold counts of units; pass "
                        "--count-column with its name, or with 'none'"
                    )
        if "count" in self.used and self.used.keys() & {"failures", "suspension times"}:
            raise self._frame.error(
                f"the counts in {self._frame.listed([self.used['count']])} could belong to the"
                " failures or the suspensions; use time, status and count columns, or pass"
                " --count-column none"
            )


def _is_harmless(cells: list[str]) -> bool:
    """All ones, or the serial numbers 1, 2, 3, … of more than a few rows."""
    serial = len(cells) > 4 and cells == [str(number + 1) for number in range(len(cells))]
    return serial or set(cells) == {"1"}
