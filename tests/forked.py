"""Runs Snakemake in a fork of a process that has imported it, and nothing of weibayes.

Those imports would otherwise take most of a small build's time. Windows cannot fork, so there each
run is an ordinary process.
"""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile

_PRELOADED = ["snakemake.cli", "snakemake.report.html_reporter", "smart_open"]


def run_snakemake(arguments, folder, environment):
    """The exit status, and all that was printed."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        run = subprocess.run(
            [sys.executable, "-m", "snakemake", *arguments],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        return run.returncode, run.stdout
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as output:
        run = context.Process(target=_main, args=(arguments, folder, environment, output.name))
        run.start()
        run.join()
        return run.exitcode, output.read()


def _main(arguments, folder, environment, output):
    assert "weibayes" not in sys.modules, "the checkout's own copy would not be the one tested"
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path.insert(0, environment["PYTHONPATH"])
    sys.dont_write_bytecode = False
    sys.argv = ["snakemake", *arguments]
    file = os.open(output, os.O_WRONLY | os.O_APPEND)
    os.dup2(file, 1)
    os.dup2(file, 2)
    runpy.run_module("snakemake", run_name="__main__")
