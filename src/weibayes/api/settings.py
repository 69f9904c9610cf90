"""The options that were given, in words, for a page to say how it was made."""

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any

from weibayes.options.fields import Form
from weibayes.output.sections import given


def settings_of(*groups: Any) -> dict[str, str]:
    """Each option that differs from its default, by its name with spaces."""
    settings = {}
    for options in groups:
        for field in dataclasses.fields(options):
            value = getattr(options, field.name)
            if value is not None and _several(value) != [field.default]:
                name = field.name.replace("_", " ")
                settings[name] = "yes" if field.metadata["form"] is Form.SWITCH else _shown(value)
    return settings


def _shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return "; ".join(f"{name} = {_shown(each)}" for name, each in value.items())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return " and ".join(map(_shown, value))
    return given(value) if isinstance(value, float | int) else str(value)


def _several(value: Any) -> list[Any]:
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [
        each if isinstance(each, str) or not isinstance(each, Iterable) else list(each)
        for each in items
    ]
