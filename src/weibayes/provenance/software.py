"""The libraries that jobs run with: those installed here, or those that conda will install."""

import json
import platform
import subprocess
import sys
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path

from weibayes.locations import SHIPPED

Versions = dict[str, str]
ENVIRONMENT = SHIPPED / "envs" / "weibayes.yaml"
# How that file names this package, for those who use it in place.
_THIS_CHECKOUT = "--editable .."
# Each library that can change a result, by the name that it is imported under.
_LIBRARIES = {
    "numpy": "numpy",
    "scipy": "scipy",
    "pandas": "pandas",
    "matplotlib": "matplotlib",
    "jinja2": "jinja2",
    "latex2mathml": "latex2mathml",
    "pylatexenc": "pylatexenc",
    "polars": "polars",
    "python_calamine": "python-calamine",
    "xlrd": "xlrd",
    "weibayes": "weibayes",
}


def versions_in_use() -> Versions:
    """Of Python, and of each library that this process has loaded."""
    loaded = [name for module, name in _LIBRARIES.items() if module in sys.modules]
    return {"python": platform.python_version()} | {name: metadata.version(name) for name in loaded}


def libraries_among(imports: Iterable[str]) -> set[str]:
    """The libraries that can change a result, among these imported names."""
    packages = {name.partition(".")[0] for name in imports}
    return {name for package, name in _LIBRARIES.items() if package in packages}


@cache
def expected_versions(*, conda: bool) -> Versions:
    """What a job that started now would load."""
    if not conda:
        return {name: metadata.version(name) for name in _LIBRARIES.values()}
    lines = ENVIRONMENT.read_text(encoding="utf-8").splitlines()
    pins = (line.strip(" -").split("==") for line in lines)
    return {"weibayes": metadata.version("weibayes")} | dict(pin for pin in pins if len(pin) == 2)


def write_environment(path: Path) -> Path:
    """The conda environment with this copy of weibayes in it, named so as to work from anywhere."""
    text = ENVIRONMENT.read_text(encoding="utf-8")
    content = text.replace(_THIS_CHECKOUT, json.dumps(_requirement())).encode()
    if not path.is_file() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return path


def _requirement() -> str:
    if (SHIPPED / "pyproject.toml").is_file():
        return f"--editable {SHIPPED.as_uri()}"
    source = _installed_from()
    if "vcs_info" in source:
        return f"weibayes @ git+{source['url']}@{_installed_commit()}"
    return f"weibayes @ {source['url']}" if source else f"weibayes=={metadata.version('weibayes')}"


def commit() -> str:
    """The commit of this package's code."""
    if not (SHIPPED / ".git").exists():
        return _installed_commit() or "unknown (not installed from git)"
    command = ["git", "describe", "--always", "--abbrev=40", "--exclude=*", "--dirty"]
    try:
        output = subprocess.check_output(command, cwd=SHIPPED, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return output.decode().strip()


def _installed_commit() -> str | None:
    """The commit, if this package was installed from a git address."""
    return _installed_from().get("vcs_info", {}).get("commit_id")


def _installed_from() -> dict[str, dict[str, str]]:
    return dict(json.loads(metadata.distribution("weibayes").read_text("direct_url.json") or "{}"))
