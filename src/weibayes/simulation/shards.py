"""The shard file: a NumPy archive with a JSON header, written atomically and merged exactly."""

import json
import os
import uuid
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from weibayes.errors import InputError
from weibayes.simulation.tally import Tally

FORMAT_VERSION = 1


def write_shard(path: Path, tally: Tally, *, blocks: range, design: str) -> None:
    """`design` is a fingerprint of all that decides the draws and their meaning."""
    header = {"format": FORMAT_VERSION, "design": design, "blocks": [blocks.start, blocks.stop]}
    arrays: dict[str, Any] = {
        name: np.vectorize(hex)(values).astype("S") if values.dtype == object else values
        for name, values in tally.exact.items()
    }
    # A job orphaned on a cluster may still be writing the same shard, so the name is unique.
    partial = path.with_name(f"{path.name}.{uuid.uuid4().hex}.partial")
    try:
        with partial.open("wb") as file:
            np.savez_compressed(file, header=json.dumps(header), **arrays)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def read_shard(path: Path) -> tuple[Tally, range, str]:
    """The sums, the block range and the design of a shard."""
    tally = Tally()
    try:
        with path.open("rb") as file, np.load(file) as archive:
            header = json.loads(str(archive["header"]))
            if header["format"] == FORMAT_VERSION:
                from_hex = np.frompyfunc(lambda text: int(text, 16), 1, 1)
                for name in sorted(set(archive.files) - {"header"}):
                    values = archive[name]
                    tally.exact[name] = from_hex(values) if values.dtype.kind == "S" else values
                return tally, range(*header["blocks"]), header["design"]
    except FileNotFoundError:
        raise InputError(f"{path}: this shard is missing; run again to remake it") from None
    except (OSError, ValueError, TypeError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        raise _refusal(path, "is truncated or damaged") from None
    raise _refusal(path, f"has format {header['format']}, and this release reads {FORMAT_VERSION}")


def merge_shards(paths: Iterable[Path], *, blocks: int, design: str) -> Tally:
    """Add shards that together hold each of the first `blocks` blocks of `design` exactly once."""
    merged, held = Tally(), []
    for path in paths:
        tally, span, its_design = read_shard(path)
        if its_design != design or span.stop > blocks:
            raise _refusal(path, "is from another design (seed, replicates or grid)")
        merged.add(tally.exact)
        held.append((span.start, span.stop, path))
    reached, previous = 0, None
    for start, stop, path in sorted(held):
        if start < reached:
            raise InputError(
                f"{path} and {previous} both hold block {start}: one duplicates the other; "
                "delete both and run again"
            )
        if start > reached:
            raise InputError(f"blocks {reached} to {start - 1} are missing, before {path}")
        reached, previous = stop, path
    if reached < blocks:
        raise InputError(f"blocks {reached} to {blocks - 1} are missing, after {previous}")
    return merged


def _refusal(path: Path, cause: str) -> InputError:
    return InputError(f"{path}: this shard {cause}; delete it and run again")
