"""The coverage engine against the paper's method, and against NumPy's powers alone."""

from collections.abc import Iterator, Sequence

import numpy as np
from measuring import Figure, best_times
from scipy.special import gamma, gammaincinv

from weibayes.audit.contract import Cell
from weibayes.papers.xie_yang_gaudoin.simulation import Simulation
from weibayes.papers.xie_yang_gaudoin.tables import PAPER, RUNS
from weibayes.simulation.blocks import BLOCK_SIZE, block_count
from weibayes.simulation.tally import run_blocks

CELLS = [table.inputs(label) for table in PAPER.tables for label in table.labels]
REPLICATES = 1_000_000


def papers_method(cells: Sequence[Cell]) -> list[float]:
    """For each cell, draw and sort 10,000 fresh samples, and count the intervals that cover."""
    rng, shares = np.random.default_rng(0), []
    for cell in cells:
        n, r, true, assumed = (cell[name] for name in ("n", "r", "shape", "assumed_shape"))
        # Unit exponentials and one power: faster than drawing Weibull lives and raising those.
        lives = np.sort(rng.standard_exponential((RUNS, n)), axis=1)[:, :r] ** (assumed / true)
        total = lives.sum(axis=1) + (n - r) * lives[:, -1]
        if cell["target"] == "mttf":
            theta = (cell["tested"] * gamma(1 + 1 / true) / gamma(1 + 1 / assumed)) ** assumed
        else:
            theta = (-np.log1p(-cell["p"])) ** (assumed / true - 1)
        low, high = theta * gammaincinv(r, [(1 - cell["level"]) / 2, (1 + cell["level"]) / 2])
        shares.append(((low < total) & (total < high)).mean())
    return shares


def our_method(cells: Sequence[Cell]) -> list[Cell]:
    """Set-up, simulation and summary, with the plain counts that the tables also carry."""
    simulation, blocks = Simulation(cells), range(block_count(REPLICATES))
    tally = run_blocks(simulation.simulate, blocks, seed=0, replicates=REPLICATES)
    return simulation.summarise(tally.totals(), REPLICATES)


def equal_error() -> Figure:
    theirs, ours = [], []
    their_time, our_time = best_times(
        lambda: theirs.append(papers_method(CELLS)),
        lambda: ours.append(our_method(CELLS)),
        rounds=2,
    )
    value, error = np.array([(cell["computed"], cell["computed_se"]) for cell in ours[0]]).T
    their_error = np.sqrt(value * (1 - value) / RUNS).max()
    assert abs(theirs[0] - value).max() < 5 * their_error, "the two methods disagree"
    return Figure(
        "Speed-up over the paper's method, at equal worst-cell error",
        their_time / our_time * (their_error / error.max()) ** 2,
        f"{their_time:.1f} s for {their_error:.1e}; {our_time:.1f} s for {error.max():.1e}",
        least=30_000,
    )


def against_powers() -> Figure:
    simulation, blocks = Simulation(CELLS), range(24)
    replicates = len(blocks) * BLOCK_SIZE
    ratios = {round(cell["assumed_shape"] / cell["shape"], 12) for cell in CELLS}
    lives = np.random.default_rng(0).standard_exponential((20, BLOCK_SIZE))
    out = np.empty_like(lives)
    shard, powers = best_times(
        lambda: run_blocks(simulation.simulate, blocks, seed=0, replicates=replicates),
        lambda: [np.power(lives, ratio, out=out) for _ in blocks for ratio in ratios],
    )
    return Figure(
        f"A shard's time as a multiple of NumPy's for {len(ratios)} × 20 powers",
        shard / powers,
        f"{shard / replicates * 1e6:.2f} against {powers / replicates * 1e6:.2f} µs a replicate",
        most=4,
    )


def figures() -> Iterator[Figure]:
    yield equal_error()
    yield against_powers()
