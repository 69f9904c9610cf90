"""Readies the Python process that runs the Snakefile."""

import gc
import os
import shlex
import sys
from pathlib import Path


def prepare_interpreter() -> None:
    # Spare the collector all that Snakemake has imported, now and at exit.
    gc.freeze()
    # Snakemake puts this path into shell commands unquoted, where a space would split it.
    if shlex.quote(sys.executable) != sys.executable:
        python = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(python.parent), *os.get_exec_path()])
        sys.executable = python.name
