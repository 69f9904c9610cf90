"""What every script shares: its log, and the JSON files that jobs hand to each other."""

import gc
import json
import logging
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from weibayes.errors import InputError

# The object that Snakemake gives a script.
Job = Any
log = logging.getLogger("weibayes")


def run(main: Callable[[Job], None], job: Job) -> None:
    # Spare the collector all that was imported, now and at exit.
    gc.freeze()
    handler = logging.FileHandler(job.log[0], mode="w", encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.propagate = False
    try:
        main(job)
    except InputError as error:
        log.error("%s", error)
        sys.exit(f"weibayes: {error}")
    except Exception:
        log.exception("failed")
        raise
    log.info("done")


def read_json(path: str) -> Any:
    return json.loads(Path(path).read_bytes())


def write_json(path: str, value: Any, indent: int | None = None) -> None:
    Path(path).write_text(json.dumps(value, indent=indent), encoding="utf-8")
