"""Short hashes of files, settings and code."""

import ast
import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from weibayes.locations import PACKAGE


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def content_hash(path: Path) -> str | None:
    """Of a file, or of the names and files in a folder. None if there is neither."""
    if path.is_dir():
        # Snakemake and file browsers leave hidden files.
        return design_hash({file.name: content_hash(file) for file in path.glob("[!.]*")})
    return digest(path.read_bytes()) if path.is_file() else None


def design_hash(design: Any) -> str:
    """The same for equal values: 2 and 2.0 are one number."""
    return digest(
        re.sub(r"(?<=\d)\.0(?=[,\]}]|$)", "", json.dumps(design, sort_keys=True)).encode()
    )


def code_hash(modules: Iterable[str]) -> str:
    """Of what these modules and their imports do. Comments, docstrings and layout do not count."""
    return design_hash(sorted(_syntax_hash(file) for file in code_files(modules)))


def code_files(modules: Iterable[str]) -> set[Path]:
    """The files of these modules, and of all in this package that they import."""
    found: set[Path] = set()
    waiting = {file for module in modules for file in _files_of(module)}
    while waiting:
        found |= waiting
        imported = {name for file in waiting for name in _imports(file)}
        waiting = {file for name in imported for file in _files_of(name)} - found
    return found


@cache
def _tree(file: Path) -> ast.Module:
    return ast.parse(file.read_bytes(), file)


@cache
def _syntax_hash(file: Path) -> str:
    # Not `ast.dump`, whose text changes with the version of Python.
    def plain(node: Any) -> Any:
        if isinstance(node, list):
            return [plain(item) for item in node if not _is_docstring(item)]
        if isinstance(node, ast.Constant):
            return ascii(node.value)
        if isinstance(node, ast.AST):
            fields = {name: plain(value) for name, value in ast.iter_fields(node)}
            return [type(node).__name__, {name: value for name, value in fields.items() if value}]
        return node

    return digest(json.dumps(plain(_tree(file))).encode())


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


@cache
def _imports(file: Path) -> list[str]:
    """The full name of each thing that a file imports, wherever in the file it does so."""
    package = file.parent.relative_to(PACKAGE.parent).parts
    names = []
    for node in _statements(_tree(file)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = list(package[: len(package) + 1 - node.level] if node.level else ())
            base += [node.module] if node.module else []
            names += [".".join([*base, alias.name]) for alias in node.names]
    return names


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """`ast.walk` without the expressions, which are most of a file and hold no import."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from _statements(child)


def _files_of(name: str) -> Iterator[Path]:
    """The files that run when a dotted name is imported."""
    parts = name.split(".")
    if parts[0] != PACKAGE.name:
        return
    for depth in range(1, len(parts) + 1):
        stem = PACKAGE.parent.joinpath(*parts[:depth])
        yield from filter(Path.is_file, (stem / "__init__.py", stem.with_suffix(".py")))
    # The public names load on first use, from the places that the stub gives.
    for public in _imports(PACKAGE / "__init__.pyi"):
        if parts[1:] in ([], ["*"], public.split(".")[-1:]):
            yield from _files_of(public)
