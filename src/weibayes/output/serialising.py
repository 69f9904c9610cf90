"""The one way in which results become JSON: each field of a dataclass is a key."""

import dataclasses
import math
from collections.abc import Mapping
from enum import Enum
from typing import Any

import numpy as np

Json = Any


def hidden(**settings: Any) -> Any:
    """A field that the JSON leaves out."""
    return dataclasses.field(metadata={"hidden": True}, repr=False, **settings)


def inline(*always: str) -> Any:
    """A mapping whose entries stand beside the other fields. The keys `always` default to null."""
    return dataclasses.field(metadata={"inline": always})


class Serialiser:
    """`overflowed` gathers the places of the numbers that were not finite, and became null."""

    def __init__(self) -> None:
        self.overflowed: list[str] = []

    def plain(self, value: object, place: str = "") -> Json:
        if dataclasses.is_dataclass(value):
            value = _entries(value)
        if isinstance(value, Mapping):
            named = {_key(name): item for name, item in value.items()}
            return {name: self.plain(item, f"{place}.{name}") for name, item in named.items()}
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, list | tuple):
            return [self.plain(item, place) for item in value]
        if isinstance(value, float) and not math.isfinite(value):
            self.overflowed.append(place.lstrip("."))
            return None
        return value.value if isinstance(value, Enum) else value


def _entries(record: Any) -> dict[object, object]:
    entries: dict[object, object] = {}
    for field in dataclasses.fields(record):
        value = getattr(record, field.name)
        if "inline" in field.metadata:
            entries |= dict.fromkeys(field.metadata["inline"]) | dict(value)
        elif "hidden" not in field.metadata:
            entries[field.name] = value
    return entries


def _key(name: object) -> str:
    """A quantity goes by its key."""
    return str(getattr(name, "key", name))
