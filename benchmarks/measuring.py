"""Clocks, and the form in which every benchmark reports."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

BIN = Path(sys.executable).parent


class Figure(NamedTuple):
    """One measured figure. A target is `least` or `most`; `detail` has the times behind it."""

    name: str
    value: float
    detail: str = ""
    least: float = 0
    most: float = float("inf")

    @property
    def met(self) -> bool:
        return self.least <= self.value <= self.most

    def __str__(self) -> str:
        target = f"≥ {self.least:,g}" if self.least else f"≤ {self.most:,g}"
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return f"| {self.name} | {value} | {target}{' MISSED' * (not self.met)} | {self.detail} |"


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def best_times(*calls: Callable[[], object], rounds: int = 3) -> list[float]:
    """Each call's least time. The calls take turns, so that a busy spell slows them all."""
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def run(command: Sequence[object], folder: Path | None = None) -> Usage:
    """The wall time of a command, and the peak memory of the largest process that it started."""
    # A child inherits its parent's peak memory, so a small, new process does the measuring.
    measure = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run(sys.argv[1:], stdout=sys.stderr, check=True);"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    with tempfile.TemporaryFile("w+") as log:
        done = subprocess.run(
            [sys.executable, "-c", measure, *map(str, command)],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=log,
        )
        if done.returncode:
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read()[-3000:]}")
    seconds, peak = map(float, done.stdout.split())
    return Usage(seconds, peak / 1e6 * (1 if sys.platform == "darwin" else 1024))
