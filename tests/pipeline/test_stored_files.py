"""What a release wrote must open in every later one. Never regenerate `stored_1`: add to it."""

import json

import numpy as np
import pytest
import yaml
from support import FIXTURES, PAPERS, default_config
from weibayes.pipeline.studies import Study

from weibayes.pipeline.plan import Plan
from weibayes.simulation.shards import read_shard, write_shard

STORED = FIXTURES / "stored_1"
CONFIG = yaml.safe_load((STORED / "config.yaml").read_bytes())


def test_a_stored_config_is_accepted():
    assert list(Plan(default_config() | CONFIG).papers) == PAPERS


@pytest.mark.parametrize("paper", PAPERS[:3])
def test_a_stored_shard_merges_to_what_it_did(paper):
    expected = json.loads((STORED / "merged.json").read_bytes())[paper]
    cells = Study(paper, 1, 50, CONFIG["papers"][paper]).merge([STORED / f"{paper}.npz"])
    simulated = [cell["simulated"] for cell in cells if "simulated" in cell]
    assert simulated[::100] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("paper", PAPERS[:3])
def test_a_shard_stays_within_its_stated_size(tmp_path, paper):
    """The worst case: every sum is noise, as large as 10¹² replicates could make it."""
    tally, blocks, design = read_shard(STORED / f"{paper}.npz")
    rng = np.random.default_rng(0)
    for name, sums in tally.exact.items():
        if sums.dtype == object:
            tally.add({name: rng.random(sums.shape) * 1e12})
        else:
            sums += rng.integers(0, 10**12, sums.shape)
    write_shard(tmp_path / "shard.npz", tally, blocks=blocks, design=design)
    assert (tmp_path / "shard.npz").stat().st_size < 3e6
