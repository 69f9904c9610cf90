"""Options as they would be typed, for a page to say how it was made."""

import dataclasses
import shlex
from collections.abc import Iterable, Mapping
from typing import Any

from weibayes.errors import flag_of
from weibayes.options.fields import Form


def as_flags(*groups: Any) -> str:
    """The options that differ from their defaults, as they would be typed."""
    words = []
    for options in groups:
        for field in dataclasses.fields(options):
            value = getattr(options, field.name)
            if value is not None and _several(value) != [field.default]:
                words += _typed(flag_of(field.name), field.metadata["form"], value)
    return shlex.join(words)


def _typed(flag: str, form: Form, value: Any) -> list[str]:
    if isinstance(value, Mapping):
        value = [f"{name}={each}" for name, values in value.items() for each in _several(values)]
    texts = [f"{each:.12g}" if isinstance(each, float) else str(each) for each in _several(value)]
    if form is Form.TEXTS:
        return [word for text in texts for word in (flag, text)]
    if form is Form.SWITCH:
        return [flag]
    return [flag, *texts] if form is Form.PAIR else [flag, ",".join(texts)]


def _several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
