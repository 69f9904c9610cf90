"""Every cell as an event of the coverage engine. Cells of one sample size share their draws."""

import math
from collections.abc import Sequence

import numpy as np

from weibayes.audit.contract import VALUE_COLUMNS, Cell
from weibayes.simulation.coverage import CoverageStudy, Event, counted
from weibayes.simulation.tally import Streams, Sums
from weibayes.stats.limits.intervals import log_coverage_constant


def event_of(cell: Cell) -> Event:
    # Rounded, so that 1.6/2 and 0.4/0.5 are one ratio.
    ratio = round(cell["assumed_shape"] / cell["shape"], 12)
    log_constant = log_coverage_constant(
        cell["target"],
        true_shape=cell["shape"],
        assumed_shape=ratio * cell["shape"],
        log_cumulative=math.log(-math.log1p(-cell["p"])) if cell["p"] else 0,
    )
    log_constant += cell["assumed_shape"] * math.log(cell["tested"])
    return Event(int(cell["r"]), ratio, round(log_constant, 12), cell["level"])


class Simulation:
    def __init__(self, cells: Sequence[Cell]):
        events: dict[int, dict[Event, int]] = {}
        self._places = []
        for cell in cells:
            same_size = events.setdefault(int(cell["n"]), {})
            self._places.append((cell["n"], same_size.setdefault(event_of(cell), len(same_size))))
        self._studies = {n: CoverageStudy(np.arange(n, 0, -1.0), list(events[n])) for n in events}

    def simulate(self, streams: Streams, size: int) -> Sums:
        return {
            f"{name}_{n}": values
            for n, study in self._studies.items()
            for name, values in study.simulate(streams(n), size).items()
        }

    def summarise(self, sums: Sums, replicates: int) -> list[Cell]:
        columns = {
            n: (
                *study.conditional({"histograms": sums[f"histograms_{n}"]}),
                *counted(sums[f"hits_{n}"], replicates),
            )
            for n, study in self._studies.items()
        }
        return [
            {name: column[index] for name, column in zip(VALUE_COLUMNS, columns[n], strict=True)}
            for n, index in self._places
        ]
