"""Life tests in every layout, among columns under unknown names, with all advice followed."""

import re
import shlex

import pytest
from invented_files import LAYOUTS, Inventor, lives_of, written

from weibayes import InputError
from weibayes.output.cautions import Concern

CASES = 40
# A complete reading is a run of flags with their values.
OFFER = re.compile(r"pass ((?:--side-by-side|--[a-z-]+ (?:\"[^\"]*\"|-?\d+|first|gaps) ?)+)")


def offered(message):
    for found in OFFER.findall(message):
        words = shlex.split(found)
        pairs = zip(words[::2], [*words[1::2], True], strict=False)
        yield {flag[2:].replace("-", "_"): value for flag, value in pairs}


def answers_to(error, case):
    """What the file's owner would pass: the true column, or 'none' if there is no such column."""
    known = {name: case.answers[name] for name in error.options if name in case.answers}
    may_be_none = [name for name in error.options if "none" in error.message]
    return known or dict.fromkeys(may_be_none[:1], "none")


def outcomes(read, case, content, options, depth=0):
    """The end of every path: each offer is taken, or else the owner answers what is asked."""
    try:
        reading = read(content, **options)
    except InputError as error:
        # Only the owner can say which of two codes is the failure.
        true_code = (None, case.answers.get("failed"))
        offers = [each for each in offered(error.message) if each.get("failed") in true_code]
        steps, end = offers or [answers_to(error, case)], f"stuck: {error.message}"
    else:
        if lives_of(reading) == case.readings.get(options.get("history")):
            yield "right" if depth else "right at once"
            return
        warnings = [each.text for each in reading.cautions if each.concern < Concern.ROUTINE]
        named = [text for text in warnings if any(f"'{n}'" in text for n in case.at_stake)]
        if not named:
            yield f"wrong in silence with {options}: {warnings}"
            return
        steps, end = [answers_to(InputError(named[0]), case)], f"warned: {named[0]}"
    for more in steps:
        if more.items() <= options.items() or depth > 4:
            yield end
        else:
            yield from outcomes(read, case, content, options | more, depth + 1)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda each: each.__name__)
def test_nearly_all_are_read_rightly_and_none_is_wrong_in_silence(read, layout):
    right = 0
    for seed in range(CASES):
        inventor = Inventor(seed)
        case = layout(inventor)
        content = written(case, inventor.rng)
        ends = list(outcomes(read, case, content, {}))
        assert not [end for end in ends if end.startswith("wrong")], (seed, content)
        right += all(end.startswith("right") for end in ends)
    assert right >= 0.9 * CASES


def test_groups_sorted_by_time_are_read_or_offered_a_way_on(read):
    asked = 0
    for seed in range(100):
        inventor = Inventor(seed)
        groups = [sorted(inventor.lives(10, scale)) for scale in (800, 1500, 2500)]
        rows = [
            f"{name},{time},F" for name, lives in zip("pqr", groups, strict=True) for time in lives
        ]
        assert read("\n".join(["Lot,Hours,Status", *rows])).test.units == 30
        try:
            read("\n".join(["Zork,Hours,Status", *rows]))
        except InputError as error:
            asked += 1
            assert "--unit-column none" in error.message  # noqa: PT017 (most are not refused)
    assert asked < 50


OPTIONS = {
    "history": ["first", "gaps"],
    "units": [1000],
    "as_of": ["2031-01-01"],
    "failed": ["F", "1"],
    "skip_bad_rows": [True],
    "side_by_side": [True],
    **{f"{use}_column": [1, 2, 3] for use in ("unit", "time", "group", "mode", "stress", "entry")},
    **{f"{use}_column": [2, 3] for use in ("start", "end", "shipped", "returns", "curve")},
}


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda each: each.__name__)
def test_damage_and_odd_options_give_lives_or_one_message(read, layout):
    for seed in range(CASES):
        inventor = Inventor(seed)
        case, rng = layout(inventor), inventor.rng
        for name in rng.choice(list(case.columns), rng.integers(3)):
            cells = case.columns[name] = list(case.columns[name])
            cells[rng.integers(len(cells))] = rng.choice(["", "x", "0", "-1", "1e9", "2020-01-01"])
        options = case.answers | {"history": next(iter(case.readings))} if seed % 2 else {}
        for name in rng.choice(list(OPTIONS), rng.integers(3)).tolist():
            options[name] = OPTIONS[name][rng.integers(len(OPTIONS[name]))]
        try:
            outcome = read(written(case, rng), **options).account.source
        except InputError as error:
            outcome = error.message
        assert "test.csv" in outcome, (seed, options)
        assert "\n" not in outcome
