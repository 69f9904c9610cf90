import pytest
from support import cautions, units

from weibayes import InputError

GOOD = "Hours,Status,Count\n5,F,1\n30,F,1\n30,S,1\n"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",F,1", "the time is blank"),
        ("-4,F,1", "the time '-4' is negative"),
        ("soon,F,1", "the time 'soon' is not a number"),
        ("7,,1", "the status is blank"),
        ("7,F,1.5", "the count '1.5' is not a whole number of units"),
        ("7,F,1,9", "there are 4 cells for 3 columns"),
    ],
)
def test_a_bad_row_is_refused_or_left_out_and_reported(read, row, cause):
    with pytest.raises(InputError, match=f"line 5: {cause}") as refused:
        read(GOOD + row)
    assert refused.value.options == ("skip_bad_rows",)
    reading = read(GOOD + row, skip_bad_rows=True)
    assert (units(reading), reading.account.skipped_lines) == ([-30, 5, 30], (5,))
    assert cautions(reading) == f"Line 5 was left out because {cause}."


def test_bad_dates(read):
    rows = ["2020-01-01,2020-01-06"] * 4 + ["2020-01-09,2020-01-06", ",2020-01-06", "2020-01-01,x"]
    reading = read("\n".join(["Installed,Failed on", *rows]), skip_bad_rows=True)
    assert (units(reading), reading.account.skipped_lines) == ([5] * 4, (6, 7, 8))


def test_failures_at_age_0_are_counted_as_dead_on_arrival(read):
    reading = read(GOOD + "0,F,3\nx,F,1\n", skip_bad_rows=True)
    assert (units(reading), reading.account.dead_on_arrival) == ([-30, 5, 30], 3)
    assert "3 units that failed at age 0, on line 5, as dead on arrival" in cautions(reading)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Hours,Status\n5,F\n6,F\n7,F\n8,F\n,S\n", "no suspended unit has a time"),
        ("Installed,Failed on\n2020-01-01,2020-01-06\n2020-01-01,\n", "still running, pass"),
        ("Hours,Status\n5,F\n6,F\n7,F\n8,X\n", "no settled meaning"),
        ("Hours,Status\n5,F\nx,F\ny,F\n", "would lose most of the 3"),
    ],
)
def test_what_would_bias_the_answer_is_never_skipped(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, skip_bad_rows=True)
    with pytest.raises(InputError) as refused:
        read(content)
    assert "skip_bad_rows" not in refused.value.options
