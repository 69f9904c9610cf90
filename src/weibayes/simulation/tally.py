"""Exact running sums, so that a total does not depend on how its terms were grouped."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from weibayes.simulation.blocks import block_size

Sums = Mapping[str, NDArray[Any]]
Streams = Callable[..., np.random.Generator]

# Every finite float is a whole multiple of 2⁻¹⁰⁷⁴.
_BITS = 1074


def _to_units(value: float) -> int:
    numerator, denominator = value.as_integer_ratio()
    return (numerator << _BITS) // denominator


def _from_units(units: int) -> float:
    return units / (1 << _BITS) if units.bit_length() < _BITS + 1023 else np.inf


class Tally:
    """Named arrays of sums. Integers add as int64; floats add as unbounded Python integers."""

    def __init__(self) -> None:
        self.exact: dict[str, NDArray[Any]] = {}

    def add(self, sums: Sums) -> None:
        for name, values in sums.items():
            if values.dtype.kind == "f":
                # A loss that overflowed stays infinite in `totals`.
                capped = np.nan_to_num(values, nan=np.finfo(float).max)
                values = np.frompyfunc(_to_units, 1, 1)(capped)
            if name in self.exact:
                self.exact[name] += values
            else:
                self.exact[name] = values.astype(object if values.dtype == object else np.int64)

    def totals(self) -> Sums:
        return {
            name: np.vectorize(_from_units)(values) if values.dtype == object else values
            for name, values in self.exact.items()
        }


def block_streams(seed: int, block: int) -> Streams:
    """A block's generators, one for each tuple of whole numbers that labels a design.

    A design thus gets the same draws whatever else is simulated, and wherever the block runs.
    """
    return lambda *labels: np.random.Generator(
        np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(block, *labels)))
    )


def run_blocks(
    simulate: Callable[[Streams, int], Sums],
    blocks: range,
    *,
    seed: int,
    replicates: int,
    progress: Callable[[int], None] = lambda done: None,
) -> Tally:
    tally = Tally()
    for done, block in enumerate(blocks, start=1):
        tally.add(simulate(block_streams(seed, block), block_size(block, replicates)))
        progress(done)
    return tally
