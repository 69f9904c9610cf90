"""A cell's labels in the paper's own symbols."""

from collections.abc import Mapping


def shown(symbols: Mapping[str, str], value: str | float) -> str:
    return symbols.get(value, value) if isinstance(value, str) else f"{value:g}"


def named(symbols: Mapping[str, str], name: str, value: str | float) -> str:
    """A word stands alone; a number needs its name, unless `symbols` words "name=number"."""
    if not isinstance(value, str) and f"{name}={value:g}" in symbols:
        return symbols[f"{name}={value:g}"]
    text = shown(symbols, value)
    return text if isinstance(value, str) else f"{shown(symbols, name)} = {text}"
