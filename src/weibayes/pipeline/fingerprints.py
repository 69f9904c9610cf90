"""Hashes of code and of designs. Snakemake does not see what a script imports."""

import hashlib
import json
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from weibayes.locations import PACKAGE

# Every run reads every module, and parsing them in full would be most of our start-up time.
_IMPORT = re.compile(r"^ *(?:from +(\.*)([\w.]*) +)?import +(\([^)]*\)|.*)", re.MULTILINE)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def design_hash(design: Any) -> str:
    """The same for equal values: 2 and 2.0 are one number."""

    def plain(text: str) -> float | int:
        return int(float(text)) if float(text).is_integer() else float(text)

    return digest(
        json.dumps(json.loads(json.dumps(design), parse_float=plain), sort_keys=True).encode()
    )


@cache
def _sources(module: str) -> frozenset[Path]:
    """The files that importing a name of this package runs."""
    parent, _, name = module.rpartition(".")
    if not parent:
        return frozenset([PACKAGE / "__init__.py"] if name == PACKAGE.name else [])
    stem = PACKAGE.parent.joinpath(*module.split("."))
    files = (stem / "__init__.py", stem.with_suffix(".py")) if _sources(parent) else ()
    return _sources(parent).union(filter(Path.is_file, files))


@cache
def _read(file: Path) -> tuple[str, frozenset[Path]]:
    """A file's hash, and the files of this package that it imports."""
    content, modules = file.read_bytes(), []
    for dots, base, names in _IMPORT.findall(content.decode()):
        parents = file.parents[len(dots) - 1].relative_to(PACKAGE.parent).parts if dots else ()
        prefix = [*parents, *filter(None, [base])]
        modules += [".".join([*prefix, name]) for name in re.findall(r"[\w.]+", names)]
    return digest(content), frozenset[Path]().union(*map(_sources, modules))


def code_files(script: Path, modules: Iterable[str]) -> set[Path]:
    """A script, the given modules, and all of this package that they import."""
    found: set[Path] = set()
    waiting = {script, *(source for module in modules for source in _sources(module))}
    while waiting:
        found |= waiting
        waiting = {source for file in waiting for source in _read(file)[1]} - found
    return found


def code_hash(script: Path, modules: Iterable[str]) -> str:
    hashes = sorted(_read(file)[0] for file in code_files(script, modules))
    return digest("".join(hashes).encode())
