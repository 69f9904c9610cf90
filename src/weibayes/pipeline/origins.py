"""The record of what made a job's results, and whether they are still current."""

import json
import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

from weibayes.locations import PACKAGE, SHIPPED
from weibayes.provenance.fingerprints import content_hash
from weibayes.provenance.software import Versions

FORMAT_VERSION = 2
Hashes = dict[str, str | None]


@dataclass(frozen=True)
class Origin:
    """It holds no date and no path of one machine, so it stays true wherever it is copied."""

    settings: dict[str, Any]
    inputs: Hashes
    outputs: Hashes
    code: Hashes
    versions: Versions
    # The versions that simulated a merge's shards, which other jobs and runs may have made.
    shard_versions: list[Versions] = field(default_factory=list)
    format: int = FORMAT_VERSION

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self), indent=1), encoding="utf-8")

    @classmethod
    def read(cls, path: Path) -> Self:
        return cls(**json.loads(path.read_bytes()))


def settings_of(job: Any) -> dict[str, Any]:
    """A job's params, as they would read back from JSON."""
    return dict(json.loads(json.dumps(dict(job.params.items()))))


def inputs_of(job: Any) -> Hashes:
    # Which shards hold the blocks makes no difference to their sum.
    shards = set(job.input.get("shards", ()))
    return _hashes(file for file in job.input if file not in shards)


def outputs_of(job: Any) -> Hashes:
    return _hashes(file for file in job.output if file != job.output.origin)


def code_in_use(script: Path) -> Hashes:
    """The script, and every module of this package that it has loaded, by whatever route."""
    modules = [module for name, module in sys.modules.items() if name.split(".")[0] == PACKAGE.name]
    files = sorted(Path(module.__file__) for module in modules if module.__file__)
    names = [f"scripts/{script.name}", *(f.relative_to(PACKAGE.parent).as_posix() for f in files)]
    return _code_hashes(names)


def why_stale(job: Any, expected: Versions) -> str | None:
    """What has changed since a job's results were made. None if nothing has."""
    try:
        origin = Origin.read(Path(job.output.origin))
    except (OSError, ValueError, TypeError):
        return "Nothing records what made its results"
    if origin.format != FORMAT_VERSION:
        return "Another release made its results"
    libraries = {name: version for name, version in origin.versions.items() if name != "python"}
    comparisons: list[tuple[str, Mapping[str, Any], Mapping[str, Any]]] = [
        ("setting", origin.settings, settings_of(job)),
        ("input", origin.inputs, inputs_of(job)),
        ("code", origin.code, _code_hashes(origin.code)),
        ("library", libraries, {name: expected.get(name) for name in libraries}),
        ("result", origin.outputs, outputs_of(job)),
    ]
    for kind, then, now in comparisons:
        for name in [*then, *now]:
            # As text, since the order of a setting's entries is the order of its results.
            if json.dumps(then.get(name)) != json.dumps(now.get(name)):
                return f"The {kind} {name} has changed"
    return None


def _code_hashes(names: Iterable[str]) -> Hashes:
    return {
        name: content_hash((SHIPPED if name.startswith("scripts/") else PACKAGE.parent) / name)
        for name in names
    }


def _hashes(files: Iterable[str]) -> Hashes:
    return {_portable(Path(file)): content_hash(Path(file)) for file in files}


def _portable(path: Path) -> str:
    # The deepest first: one folder may lie inside another.
    for folder in sorted([SHIPPED, PACKAGE.parent, Path.cwd()], reverse=True):
        if path.is_relative_to(folder):
            return path.relative_to(folder).as_posix()
    return path.as_posix()
