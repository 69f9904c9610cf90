"""Hashes of code and of designs. Snakemake does not see what a script imports."""

import ast
import hashlib
import json
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from weibayes.locations import PACKAGE


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def design_hash(design: Any) -> str:
    """The same for equal values: 2 and 2.0 are one number."""

    def plain(text: str) -> float | int:
        return int(float(text)) if float(text).is_integer() else float(text)

    return digest(
        json.dumps(json.loads(json.dumps(design), parse_float=plain), sort_keys=True).encode()
    )


def _sources(module: str) -> list[Path]:
    """The files that importing a name of this package runs."""
    parts = module.split(".")
    stems = [PACKAGE.joinpath(*parts[1:depth]) for depth in range(1, len(parts) + 1)]
    files = [file for stem in stems for file in (stem / "__init__.py", stem.with_suffix(".py"))]
    return [file for file in files if file.is_file()] if parts[0] == PACKAGE.name else []


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, but without the expressions, which take most of its time."""
    for block in ("body", "orelse", "handlers", "finalbody", "cases"):
        for child in getattr(node, block, ()):
            yield child
            yield from _statements(child)


@cache
def _imported(file: Path) -> set[Path]:
    modules = []
    for node in _statements(ast.parse(file.read_bytes(), str(file))):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parents = (
                file.parents[node.level - 1].relative_to(PACKAGE.parent).parts if node.level else ()
            )
            base = ".".join([*parents, *filter(None, [node.module])])
            modules += [f"{base}.{alias.name}" for alias in node.names]
    return {source for module in modules for source in _sources(module)}


def code_hash(script: Path, modules: Iterable[str]) -> str:
    """A hash of a script, the given modules, and all of this package that they import."""
    found: set[Path] = set()
    waiting = {script, *(source for module in modules for source in _sources(module))}
    while waiting:
        found |= waiting
        waiting = {source for file in waiting for source in _imported(file)} - found
    return digest("".join(sorted(digest(file.read_bytes()) for file in found)).encode())
