"""A program written against release 0.2.0 keeps working, and gets the same numbers."""

import json

import pytest
from golden import differences
from support import FIXTURES

from weibayes.cli import main

RELEASE = FIXTURES / "release_2"


def cases(pattern):
    paths = sorted(RELEASE.glob(pattern))
    return [pytest.param(json.loads(path.read_bytes()), id=path.stem) for path in paths]


@pytest.mark.parametrize("case", cases("analyze_*.json"))
def test_analyze_prints_what_it_did(case, capsys):
    assert main(["analyze", str(FIXTURES / case["file"]), *case["arguments"], "--json"]) == 0
    assert list(differences(json.loads(capsys.readouterr().out), case["output"])) == []


@pytest.mark.parametrize("case", cases("plan_*.json"))
def test_plan_prints_what_it_did(case, capsys):
    assert main(["plan", *case["arguments"], "--json"]) == 0
    assert list(differences(json.loads(capsys.readouterr().out), case["output"])) == []
