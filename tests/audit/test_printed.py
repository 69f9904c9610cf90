from dataclasses import replace

import pytest
from support import ROOT

from weibayes import InputError
from weibayes.audit.printed import like_printed, read_printed
from weibayes.papers.shanubhogue_jiheel.tables import PAPER

TEXT = (ROOT / "data/printed/shanubhogue_jiheel/table_1.csv").read_text("utf-8")
THIRD_LINE = TEXT.splitlines(keepends=True)[2]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("lambda", "ratio", "line 1: the header must be"),
        ("1.1957", "1.l957", "line 3: the printed value '1.l957' is not a number"),
        ("1.1957", "1,1957", "line 3: expected 5 fields, found 6"),
        (THIRD_LINE, THIRD_LINE * 2, "line 4: .* is repeated"),
        (
            THIRD_LINE,
            "",
            "line 126: the file lacks 1 of the table's cells, starting with 0.01,6,2,0.5",
        ),
    ],
)
def test_damage_is_named_by_file_and_line(tmp_path, old, new, message):
    path = tmp_path / "table_1.csv"
    path.write_text(TEXT.replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=f"table_1.csv, {message}"):
        read_printed(path, PAPER.tables[0])


@pytest.mark.parametrize(
    ("value", "shown"),
    [(14.4331, "14.433"), (0.34671, "0.3467"), (0.008913, "0.00891"), (float("nan"), "–")],
)
def test_our_value_keeps_its_digits_beside_a_larger_printed_one(value, shown):
    assert like_printed(value, "14.433", replace(PAPER.tables[0], width=6)) == shown
