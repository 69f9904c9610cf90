"""What a report was made from. No dates and no machine's paths, so that it is reproducible."""

import json
import platform
import subprocess
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from weibayes.locations import SHIPPED
from weibayes.pipeline.fingerprints import digest

_PACKAGES = ("weibayes", "snakemake", "numpy", "scipy", "pandas", "matplotlib", "jinja2")


def _commit() -> str:
    if (SHIPPED / ".git").exists():
        command = ["git", "describe", "--always", "--abbrev=40", "--exclude=*", "--dirty"]
        try:
            output = subprocess.check_output(command, cwd=SHIPPED, stderr=subprocess.DEVNULL)
            return output.decode().strip()
        except (OSError, subprocess.CalledProcessError):
            return "unknown"
    origin = json.loads(metadata.distribution("weibayes").read_text("direct_url.json") or "{}")
    return str(origin.get("vcs_info", {}).get("commit_id", "unknown (not installed from git)"))


def provenance(config: Mapping[str, Any], inputs: Mapping[str, Path]) -> dict[str, Any]:
    return {
        "config": config,
        "inputs": {name: digest(path.read_bytes()) for name, path in inputs.items()},
        "versions": {"python": platform.python_version()}
        | {name: metadata.version(name) for name in _PACKAGES},
        "commit": _commit(),
    }
