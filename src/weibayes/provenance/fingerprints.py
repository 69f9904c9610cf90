"""Short hashes of files and settings."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def content_hash(path: Path) -> str | None:
    """Of a file, or of the names and files in a folder. None if there is neither."""
    if path.is_dir():
        # Snakemake and file browsers leave hidden files.
        return design_hash({file.name: content_hash(file) for file in path.glob("[!.]*")})
    return digest(path.read_bytes()) if path.is_file() else None


def text_hash(path: Path) -> str | None:
    """Of a text file, whichever line endings it has. None if there is no such file."""
    return digest(path.read_bytes().replace(b"\r\n", b"\n")) if path.is_file() else None


def design_hash(design: Any) -> str:
    """The same for equal values: 2 and 2.0 are one number."""
    return digest(
        re.sub(r"(?<=\d)\.0(?=[,\]}]|$)", "", json.dumps(design, sort_keys=True)).encode()
    )
