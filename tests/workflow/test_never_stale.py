"""Whatever happens between two runs, the second gives what a cold build would."""

import json
import os
import random
import shutil
from importlib.metadata import version

import pytest
from support import SmallCheckout

from weibayes.provenance.fingerprints import digest

PUMPS = {"mann_fertig": None, "pumps": {"file": "pumps.csv"}}
GRID = "results/tables/medians/grid_medians.csv"


def replace_with_older(path, text):
    path.write_text(text)
    os.utime(path, (1e9, 1e9))


def report(checkout):
    return (checkout.results / "report.html").read_text()


def test_a_data_file_replaced_by_an_older_one(tmp_path):
    checkout = SmallCheckout(tmp_path, papers=None, datasets=PUMPS)
    (tmp_path / "pumps.csv").write_text("14\n33\n51\n")
    checkout.snakemake()
    replace_with_older(tmp_path / "pumps.csv", "14\n33\n51\n76\n")
    checkout.snakemake()
    assert json.loads((checkout.results / "datasets/pumps/analysis.json").read_text())["units"] == 4
    assert digest(b"14\n33\n51\n76\n") in report(checkout)


def test_results_copied_without_metadata_then_another_seed(small_build, tmp_path):
    cluster, laptop = small_build, SmallCheckout(tmp_path)
    shutil.copytree(cluster.results, laptop.results, copy_function=shutil.copy)
    assert "Nothing to be done" in laptop.snakemake()
    laptop.set(seed=2)
    laptop.snakemake(GRID)
    assert (laptop.folder / GRID).read_text() != (cluster.folder / GRID).read_text()
    laptop.snakemake()
    assert "from seed 2," in report(laptop)


def test_an_upgraded_library(built, tmp_path):
    def upgrade(name):
        folder = tmp_path / f"src/{name}-99.dist-info"
        folder.mkdir()
        (folder / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 99\n")

    upgrade("matplotlib")
    assert built.pending() == {"medians/examine", "report"}
    upgrade("numpy")
    built.snakemake()
    assert len(built.shards()) == 4
    assert "simulated with numpy 99," in report(built)
    assert f"numpy {version('numpy')}" not in report(built)


def test_the_report_names_the_jobs_versions_and_not_snakemakes(tmp_path):
    """As under conda, the jobs have another NumPy than the process that plans them."""
    checkout = SmallCheckout(tmp_path)
    (tmp_path / "src/sitecustomize.py").write_text(
        "import sys\nfrom importlib import metadata\nreal = metadata.version\n"
        "if '.snakemake/scripts' in sys.argv[0]:\n"
        "    metadata.version = lambda name: '77' if name == 'numpy' else real(name)\n"
    )
    checkout.snakemake()
    assert report(checkout).count("numpy 77,") == 2
    assert f"numpy {version('numpy')}" not in report(checkout)


def test_code_reached_through_a_public_name(built):
    with built.edited("src/weibayes/stats/distribution.py", "/ self.shape\n", "* self.shape\n"):
        expected = {"medians/compute", "medians/simulate_0-8192", "medians/simulate_8192-20000"}
        assert expected <= built.pending()


def test_what_is_turned_off_is_moved_away(built, tmp_path):
    before, shards, on = built.published(), built.shards(), built.settings["papers"]
    mine = built.results / "tables/medians/notes.txt"
    mine.write_text("mine")
    (tmp_path / "pumps.csv").write_text("14\n33\n51\n")
    built.set(papers=None, datasets=PUMPS)
    built.snakemake()
    assert [name for name in built.published() if "medians" in name] == ["tables/medians/notes.txt"]
    assert (built.results / "work/retired/tables/medians/table_1.csv").is_file()
    mine.unlink()
    built.set(papers=on, datasets=None)
    built.snakemake()
    assert (built.published(), built.shards()) == (before, shards)


@pytest.mark.parametrize("seed", range(2))
def test_any_sequence_of_edits_ends_as_a_cold_build(built, tmp_path, seed):
    rng = random.Random(seed)
    printed, on = tmp_path / "data/printed/medians/table_1.csv", built.settings["papers"]

    def some_results(count):
        files = sorted(path for path in built.results.rglob("*.*") if path.is_file())
        return rng.sample(files, count)

    def shuffle_dates():
        for path in sorted(tmp_path.rglob("*")):
            if path.suffix != ".pyc" and "src" not in path.relative_to(tmp_path).parts:
                os.utime(path, (0, rng.uniform(1e9, 3e9)))

    edits = [
        lambda: built.set(seed=rng.randint(1, 2)),
        lambda: built.set(risk_replicates=rng.choice([9000, 16_384, 20_000, 50_000])),
        lambda: built.set(shards=rng.randint(1, 3)),
        lambda: built.set(papers=on | {"medians": {"shapes": rng.sample([1, 2, 5], 3)}}),
        lambda: replace_with_older(printed, printed.read_text()[:-2] + f"{rng.randint(0, 9)}\n"),
        lambda: shutil.rmtree(tmp_path / ".snakemake", ignore_errors=True),
        lambda: [path.unlink() for path in some_results(2)],
        lambda: [replace_with_older(path, "damaged") for path in some_results(2)],
        shuffle_dates,
    ]
    for target in ([GRID], [], []):
        for edit in rng.sample(edits, 4):
            edit()
        built.snakemake(*target)
    assert built.published() == built.cold()
