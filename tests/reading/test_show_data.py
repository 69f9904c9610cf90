import json
import re
import shlex

import pytest
from golden import differences
from support import EXAMPLES, FIXTURES

from weibayes.cli import main

KINDS = FIXTURES / "kinds"


@pytest.mark.parametrize(
    ("path", "flags"),
    [
        (KINDS / "dates.csv", ""),
        (KINDS / "hours_minutes_seconds.csv", ""),
        (KINDS / "inspections.csv", ""),
        (KINDS / "late_entry.csv", ""),
        (KINDS / "nevada.csv", ""),
        (KINDS / "side_by_side.csv", ""),
        (KINDS / "total_row.xlsx", "--units 12"),
        (KINDS / "no_way_on.csv", "--skip-bad-rows"),
        (KINDS / "survival_curve.csv", "--units 500"),
        (KINDS / "two_modes.csv", "--mode-column 3"),
        (KINDS / "repair_log.csv", "--unit-column 1 --history gaps --group-column 1"),
        (EXAMPLES / "insulating_fluid.csv", "--group-column kV"),
    ],
    ids=lambda each: getattr(each, "stem", ""),
)
def test_the_clean_csv_reads_back_to_the_same_answer(path, flags, tmp_path, capsys):
    def printed(*arguments):
        assert main(["analyze", *map(str, arguments)]) == 0
        return capsys.readouterr()

    shown, clean = printed(path, *shlex.split(flags), "--show-data"), tmp_path / "clean.csv"
    clean.write_text(shown.out)
    again = " ".join(re.findall(r"To read this back, pass (.*)\.", shown.err))
    then = json.loads(printed(path, *shlex.split(flags), "--json").out)
    now = json.loads(printed(clean, *again.split(), "--json").out)
    kept = (
        "units",
        "failures",
        "time_unit",
        "design",
        "answer",
        "free_shape",
        "life_ratios",
        "all_modes",
    )
    assert list(differences(now, {key: then[key] for key in kept})) == []


def test_what_is_printed(tmp_path, capsys):
    path = tmp_path / "test.csv"
    path.write_text('Hours;Lot;Temp (°C)\n0,1;=1+1;-40\n2,5+;"a,b";85\n', encoding="utf-8")
    assert main(["analyze", str(path), "--show-data", "--group-column=2", "--stress-column=3"]) == 0
    shown = capsys.readouterr()
    assert shown.out.splitlines() == [
        "time (hours),status,count,group,stress 1 (C)",
        "0.1,failed,1,'=1+1,-40",
        '2.5,suspended,1,"a,b",85',
    ]
    assert shown.err == "To read this back, pass --group-column group --stress-column 5.\n"
