"""What every script shares: its log, its record of origin, and the JSON that jobs hand on."""

import gc
import json
import logging
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from weibayes.errors import EXPLAINED, InputError
from weibayes.pipeline import origins
from weibayes.provenance.software import Versions, versions_in_use

# The object that Snakemake gives a script.
Job = Any
log = logging.getLogger("weibayes")

# Most objects last as long as the job, so the collector's usual pace only costs time. Much of
# that is spent on imports, which is why a script imports this module first.
gc.set_threshold(100_000)


def run(main: Callable[[Job], list[Versions] | None], job: Job) -> None:
    """Run a script's `main`, which returns the versions behind its shards if it merged any."""
    gc.freeze()
    # A full disk must not add the logger's own complaints to our message.
    logging.raiseExceptions = False
    try:
        _open_log(job.log[0])
        inputs = origins.inputs_of(job)
        shard_versions = main(job)
        if "origin" in job.output.keys():  # noqa: SIM118 (a list with names)
            origins.Origin(
                origins.settings_of(job),
                inputs,
                origins.outputs_of(job),
                origins.code_in_use(Path(main.__globals__["__file__"])),
                versions_in_use(),
                shard_versions or [],
            ).write(Path(job.output.origin))
    except InputError as error:
        _stop(str(error))
    except OSError as error:
        place = error.filename or os.path.commonpath(job.output)
        _stop(f"{place}: {error.strerror or error}; finished shards are kept for the next run")
    except Exception:
        log.exception("failed")
        raise
    log.info("done")
    gc.freeze()


def _open_log(path: str) -> None:
    handler = logging.FileHandler(path, mode="w", encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.propagate = False


def _stop(message: str) -> None:
    log.error("%s", message)
    print(f"weibayes: {message}", file=sys.stderr)
    sys.exit(EXPLAINED)


def read_json(path: str) -> Any:
    return json.loads(Path(path).read_bytes())


def write_json(path: str, value: Any, indent: int | None = None) -> None:
    Path(path).write_text(json.dumps(value, indent=indent), encoding="utf-8")
