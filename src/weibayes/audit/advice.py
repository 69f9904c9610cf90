"""Which of a paper's tables can be used, as follows from the verdicts on their cells."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from weibayes.audit.cells import ComparedCell, Verdict
from weibayes.audit.contract import Paper
from weibayes.audit.labels import named


@dataclass(frozen=True)
class Advice:
    """Each table is in one group. `in_part` says which of its rows agree."""

    as_printed: list[str] = field(default_factory=list)
    under_a_reading: list[str] = field(default_factory=list)
    in_part: dict[str, str] = field(default_factory=dict)
    # Nearly all of their cells agree.
    with_care: list[str] = field(default_factory=list)
    avoid: list[str] = field(default_factory=list)


def advice(
    paper: Paper, tables: Mapping[str, Sequence[ComparedCell]], readings: Collection[str]
) -> Advice:
    """`readings` are the departures that only take an ambiguous text another way."""
    found = Advice()
    for table in paper.tables:
        cells, name = tables[table.name], table.name.upper()
        differing = [cell for cell in cells if cell.verdict != Verdict.AGREES]
        sound_rows = [
            named(paper.symbols, row, value)
            for row in table.rows
            for value in dict.fromkeys(cell.label[row] for cell in cells)
            if all(cell.label[row] != value for cell in differing)
        ]
        if not differing:
            found.as_printed.append(name)
        elif all(
            cell.verdict == Verdict.EXPLAINED and set(cell.causes) <= set(readings)
            for cell in differing
        ):
            found.under_a_reading.append(name)
        elif len(differing) <= len(cells) / 20:
            found.with_care.append(name)
        elif sound_rows:
            found.in_part[name] = " or ".join(sound_rows)
        else:
            found.avoid.append(name)
    return found
