"""Every name, member and parameter that a release made public is still there."""

import inspect
import json

import pytest
from support import FIXTURES, MANN_FERTIG

import weibayes

PUBLISHED = [
    pytest.param(name, then, id=f"{path.parent.name}-{name}")
    for path in sorted(FIXTURES.glob("release_*/api.json"))
    for name, then in json.loads(path.read_bytes()).items()
]
# Some members exist only on an instance.
EXAMPLES = {
    "Analysis": lambda: weibayes.analyze(MANN_FERTIG),
    "Plan": lambda: weibayes.plan(mttf=75, shape=1.5, test_time=60),
    "LifeTest": lambda: MANN_FERTIG,
    "KnownShapeFit": lambda: weibayes.KnownShapeFit(MANN_FERTIG, shape=2),
    "Observations": lambda: weibayes.Observations([0, 1], [1, 2]),
    "ShapeRangeFit": lambda: weibayes.ShapeRangeFit(MANN_FERTIG, shape_range=(1, 3)),
    "FreeShapeFit": lambda: weibayes.FreeShapeFit(MANN_FERTIG),
}


def keeps_parameters(function, then):
    """Only those that can be given by position need keep their places."""
    now = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    by_position = [each.name for each in now if each.kind is each.POSITIONAL_OR_KEYWORD]
    return {each.name for each in now} >= set(then) and all(map(str.__eq__, by_position, then))


@pytest.mark.parametrize(("name", "then"), PUBLISHED)
def test_public_names_keep_their_members_and_parameters(name, then):
    public = getattr(weibayes, name)
    assert not then["parameters"] or keeps_parameters(public, then["parameters"])
    owner = EXAMPLES[name]() if name in EXAMPLES else public
    for member, parameters in then["members"].items():
        assert hasattr(owner, member)
        assert not parameters or keeps_parameters(getattr(owner, member), parameters)
