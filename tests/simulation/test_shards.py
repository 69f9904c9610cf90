import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from weibayes import InputError
from weibayes.simulation import shards
from weibayes.simulation.blocks import BLOCK_SIZE, block_size, deal
from weibayes.simulation.shards import merge_shards, write_shard
from weibayes.simulation.tally import Tally, run_blocks

REPLICATES = 5 * BLOCK_SIZE + 7


def simulate(streams, size):
    draws = streams(1).lognormal(0, 9, (2, size))
    return {"sums": draws.sum(axis=1), "counts": np.array([size, (draws > 1).sum()])}


def write(folder, count, design="A"):
    paths = [folder / f"{index}_of_{count}.npz" for index in range(count)]
    for path, blocks in zip(paths, deal(REPLICATES, count), strict=True):
        tally = run_blocks(simulate, blocks, seed=1, replicates=REPLICATES)
        write_shard(path, tally, blocks=blocks, design=design)
    return paths


def merge(paths):
    return merge_shards(paths, blocks=6, design="A").totals()


@given(st.integers(1, 10**6), st.integers(1, 300))
def test_every_replicate_is_dealt_once(replicates, count):
    dealt = deal(replicates, count)
    blocks = [block for span in dealt for block in span]
    assert all(dealt)
    assert blocks == list(range(len(blocks)))
    assert sum(block_size(block, replicates) for block in blocks) == replicates


@given(st.lists(st.floats(-1e300, 1e300), min_size=1))
def test_float_sums_are_exact(values):
    tally = Tally()
    for value in values:
        tally.add({"x": np.array([value])})
    assert tally.totals()["x"][0] == math.fsum(values)


def test_an_overflow_stays_infinite():
    tally = Tally()
    tally.add({"x": np.array([np.inf, np.nan])})
    assert np.isposinf(tally.totals()["x"]).all()


def test_totals_do_not_depend_on_the_shards(tmp_path):
    one, four = merge(write(tmp_path, 1)), merge(write(tmp_path, 4)[::-1])
    assert one["counts"][0] == REPLICATES
    assert {k: v.tobytes() for k, v in one.items()} == {k: v.tobytes() for k, v in four.items()}


@pytest.mark.parametrize("keep", [0, 0.01, 0.5, 0.99])
def test_a_truncated_shard_is_refused(tmp_path, keep):
    paths = write(tmp_path, 3)
    content = paths[1].read_bytes()
    paths[1].write_bytes(content[: int(keep * len(content))])
    with pytest.raises(InputError, match=r"1_of_3\.npz: this shard is truncated"):
        merge(paths)


def test_missing_shards_are_refused(tmp_path):
    paths = write(tmp_path, 3)
    with pytest.raises(InputError, match=r"blocks 2 to 3 are missing, before .*2_of_3"):
        merge(paths[::2])
    with pytest.raises(InputError, match=r"blocks 4 to 5 are missing, after .*1_of_3"):
        merge(paths[:2])
    paths[0].unlink()
    with pytest.raises(InputError, match=r"0_of_3\.npz: this shard is missing"):
        merge(paths)


def test_a_duplicate_is_refused(tmp_path):
    paths = write(tmp_path, 3)
    paths[1].write_bytes(paths[0].read_bytes())
    with pytest.raises(InputError, match=r"1_of_3.* and .*0_of_3.* both hold block 0"):
        merge(paths)


def test_another_design_or_format_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"0_of_1\.npz: this shard is from another design"):
        merge(write(tmp_path, 1, design="B"))
    with monkeypatch.context() as patch:
        patch.setattr(shards, "FORMAT_VERSION", 99)
        paths = write(tmp_path, 1)
    with pytest.raises(InputError, match="has format 99"):
        merge(paths)


def test_an_interrupted_write_leaves_no_shard(tmp_path, monkeypatch):
    def die(file, **_):
        file.write(b"PK")
        raise KeyboardInterrupt

    monkeypatch.setattr(np, "savez_compressed", die)
    with pytest.raises(KeyboardInterrupt):
        write(tmp_path, 1)
    assert not list(tmp_path.iterdir())
