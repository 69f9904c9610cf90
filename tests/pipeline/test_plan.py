import re
from types import SimpleNamespace

import pytest
from support import default_config, only

from weibayes import InputError
from weibayes.pipeline.plan import Plan
from weibayes.pipeline.settings import config_files

SHARD = SimpleNamespace(paper="xie_yang_gaudoin", shard="1")


def changed(key, value):
    block = config = default_config()
    *path, last = key.split(".")
    for name in path:
        block = block[name]
    block[last] = value
    return config


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("replicates", 0, "less than the minimum"),
        ("replicates", "1e6", "plain digits"),
        ("seed", -1, "less than the minimum"),
        ("shards", 1.5, "not of type 'integer'"),
        ("shard", 4, "did you mean shards"),
        ("papers.prakash", {}, "did you mean prakash_singh"),
        ("papers.prakash_singh.levels", [95], "maximum of 1"),
        ("papers.prakash_singh.asymmetries", [0], "must not be 0"),
        ("papers.prakash_singh.thetas", [float("nan")], "not a finite number"),
        ("papers.shanubhogue_jiheel.lambdas", [], "non-empty"),
        ("papers.xie_yang_gaudoin.failures", [30], "more than any number of units"),
        ("papers", only()["papers"], "every paper is turned off"),
        ("datasets.mann_fertig.file", "absent.csv", "there is no file"),
        ("datasets.mann_fertig.shap", 2, "did you mean shape"),
    ],
)
def test_a_wrong_setting_is_refused_by_its_key(key, value, cause):
    with pytest.raises(InputError, match=f"^config key {re.escape(key)}.*{cause}"):
        Plan(changed(key, value))


def test_a_data_sets_options_are_named_as_keys():
    with pytest.raises(InputError, match=r"datasets\.mann_fertig: mission_time must be a positive"):
        Plan(changed("datasets.mann_fertig.mission_time", -1)).check_data()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"seed: 1\nshards: [2\n", "line 2"),
        (b"seed: 1\nseed: 2\n", "line 2: seed is repeated"),
        (b"- seed\n", "line 1: expected `key: value`"),
        ("seed: 1\n".encode("utf-16"), "not UTF-8"),
    ],
)
def test_a_damaged_config_file(tmp_path, monkeypatch, content, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config.yaml").write_bytes(content)
    with pytest.raises(InputError, match=rf"config\.yaml.*{message}"):
        config_files()


def test_more_shards_than_blocks_gives_a_shard_for_each_block():
    plan = Plan(default_config() | {"replicates": 20_000, "shards": 50})
    assert len(plan.shard_files(SHARD)) == 3


def test_resources_follow_the_shard_and_the_attempt():
    small, large = (Plan(changed("replicates", n)) for n in (10**6, 10**9))
    assert large.shard_runtime(SHARD, 1) > 10 * small.shard_runtime(SHARD, 1)
    assert large.shard_runtime(SHARD, 2) == 2 * large.shard_runtime(SHARD, 1)
    long = Plan(changed("papers.xie_yang_gaudoin.units", [1000]) | {"replicates": 10**9})
    assert long.shard_runtime(SHARD, 1) > 10 * large.shard_runtime(SHARD, 1)
    wide = Plan(changed("papers.xie_yang_gaudoin.units", [20, 30, 40]))
    assert wide.shard_memory(SHARD, 1) > small.shard_memory(SHARD, 1)
