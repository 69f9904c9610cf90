"""A table's recomputed values as LaTeX, for the packages booktabs and longtable."""

import math
import re
from collections.abc import Iterator, Sequence

from pylatexenc.latexencode import UnicodeToLatexEncoder

from weibayes.audit.cells import ComparedCell
from weibayes.audit.contract import Paper, Table
from weibayes.audit.printed import like_printed
from weibayes.rendering.layout import panels

_ENCODER = UnicodeToLatexEncoder(
    replacement_latex_protection="braces-after-macro", unknown_char_policy="unihex"
)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def escaped(text: str) -> str:
    pieces = re.split("([₀-₉]+)", text)
    return "".join(
        rf"\textsubscript{{{piece.translate(_SUBSCRIPTS)}}}"
        if odd % 2
        else _ENCODER.unicode_to_latex(piece)
        for odd, piece in enumerate(pieces)
    )


def _number(cell: ComparedCell, table: Table) -> str:
    if math.isnan(cell.computed):
        return "--"
    text = like_printed(cell.computed, cell.printed, table)
    return "$" + re.sub(r"E\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", text) + "$"


def _line(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _headings(header: Sequence[tuple[str, int]]) -> Iterator[str]:
    """Only the first says what the numbers are, so that a wide table fits the page."""
    for index, (text, span) in enumerate(header):
        shown = escaped(text.rpartition(" = ")[2] if index and span == 1 else text)
        yield shown if span == 1 else rf"\multicolumn{{{span}}}{{c}}{{{shown}}}"


def latex_table(name: str, paper: Paper, table: Table, cells: Sequence[ComparedCell]) -> str:
    """If the table has a substitute, `cells` are that one's."""
    parts = panels(paper, table, cells)
    stubs, columns = len(table.rows), max(len(panel.rows[0].cells) for panel in parts)
    caption = f"{table.caption}. These are the recomputed values for Table {table.name.upper()}."
    if table.substitute:
        caption = (
            f"{table.substitute.caption}. These take the place of Table {table.name.upper()}, "
            "whose quantities do not exist."
        )
    if any(math.isnan(cell.computed) for cell in cells):
        caption += " A dash marks a quantity that does not exist."
    lines = [
        r"% Needs \usepackage{booktabs,longtable}",
        r"\begingroup\footnotesize\setlength{\tabcolsep}{3pt}",
        rf"\begin{{longtable}}{{{'l' * stubs}{'r' * columns}}}",
        rf"\caption{{{escaped(caption)}}}\label{{tab:{name}:{table.name}}} \\",
    ]
    for panel in parts:
        lines.append(r"\toprule")
        if panel.title:
            title = rf"\emph{{{escaped(panel.title)}}}"
            lines.append(_line([rf"\multicolumn{{{stubs + columns}}}{{l}}{{{title}}}"]))
        for header in panel.headers:
            names = panel.row_names if header is panel.headers[-1] else [""] * stubs
            lines.append(_line([*map(escaped, names), *_headings(header)]))
        lines.append(r"\midrule\endhead" if len(parts) == 1 else r"\midrule")
        for row in panel.rows:
            lines.append(
                _line([*map(escaped, row.labels), *(_number(cells[i], table) for i in row.cells)])
            )
    return "\n".join([*lines, r"\bottomrule", r"\end{longtable}", r"\endgroup", ""])
