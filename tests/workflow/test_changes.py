"""Builds from other settings, other data and another paper."""

import shutil

import pandas as pd
import pytest
from support import FIXTURES, PAPERS, Checkout, default_config, only

from weibayes.audit.results import Results
from weibayes.papers import load
from weibayes.pipeline.job import read_json
from weibayes.pipeline.provenance import provenance
from weibayes.rendering.main_page import Chapter, main_page


def page_of(checkout, name):
    """The main page for one paper, from its compared cells alone."""
    record = read_json(checkout.results / "work" / name / "compared.json")
    results = Results.from_record(record)
    paper, about = load(name, "tables").PAPER, load(name, "about").about(results)
    chapter = Chapter(name, paper, about, results, record["tables"], [], [], "")
    return main_page([chapter], [], provenance(default_config(), {}))


def test_a_fifth_paper_needs_a_module_its_tables_and_a_config_block(tmp_path):
    papers = only()["papers"] | {"medians": {"shapes": [1, 2, 5]}}
    checkout = Checkout(tmp_path, papers=papers, datasets=None)
    shutil.copy(FIXTURES / "fifth_paper/medians.py", tmp_path / "src/weibayes/papers")
    printed = tmp_path / "data/printed/medians/table_1.csv"
    printed.parent.mkdir()
    printed.write_text("shape,printed\n1,0.6931\n2,0.8326\n3,0.8930\n4,0.9124\n")
    checkout.snakemake()
    assert list(checkout.cells("medians").verdict) == ["agrees", "agrees", "explained", "agrees"]
    assert list(checkout.table("medians", "grid_medians")["shape"]) == [1, 2, 5]
    assert list(pd.read_csv(checkout.results / "claims.csv").verdict) == ["holds"]
    assert (checkout.results / "figures/medians/median.pdf").exists()
    assert "Medians &lt;b&gt; means" in (checkout.results / "report.html").read_text()


def test_a_changed_printed_value_changes_its_verdict(tmp_path):
    checkout = Checkout(tmp_path, **only("khan_pasha_pasha"))
    table = "data/printed/khan_pasha_pasha/table_a.csv"
    with checkout.edited(table, "100.2514", "100.2614"), checkout.edited(table, "215.8043", "77.7"):
        checkout.snakemake("results/tables/khan_pasha_pasha/table_a.csv")
    assert checkout.verdicts("khan_pasha_pasha") == {"agrees": 898, "misprint": 1, "unexplained": 1}


def test_a_small_run_on_a_grid_that_shares_nothing_with_the_papers(tmp_path):
    papers = default_config()["papers"]
    papers[PAPERS[0]] |= {
        "prior_alphas": [0],
        "prior_betas": [0],
        "asymmetries": [-3],
        "failures": [4, 12],
        "prediction_failures": [12],
    }
    papers[PAPERS[1]] |= {"failures": [1], "prior_bs": [3], "asymmetries": [5], "lambdas": [9]}
    papers[PAPERS[2]] |= {
        "shapes": [{"true_shape": 3, "assumed_shapes": [4]}],
        "units": [7],
        "failures": [1],
        "levels": [0.8],
    }
    papers[PAPERS[3]] |= {"shapes": {"start": 20, "stop": 20, "step": 1}, "percents": [99]}
    checkout = Checkout(tmp_path, replicates=20, risk_replicates=20, papers=papers, datasets=None)
    checkout.snakemake("results/claims.csv")
    assert set(checkout.table(PAPERS[2], "grid_coverage").n) == {7}
    beyond = checkout.table(PAPERS[0], "grid_prediction").query("quantity == 'width'")
    assert set(beyond.note) == {"the test has only 10 failures, not 12"}
    assert checkout.verdicts(PAPERS[1])["agrees"] == 42
    assert "This run is too small to judge" in page_of(checkout, PAPERS[2])
    claims = pd.read_csv(checkout.results / "claims.csv", index_col="id")
    assert claims.verdict["6-beta"] == claims.verdict["i-b"] == "cannot be tested"


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("config.yaml", "seed: ", "seed: -", "config key seed: "),
        ("data/mann_fertig.csv", "0.88", "O.88", "data/mann_fertig.csv, line 4: "),
    ],
)
def test_bad_input_stops_the_run_before_any_job(tmp_path, file, old, new, message):
    checkout = Checkout(tmp_path)
    with checkout.edited(file, old, new):
        output = checkout.snakemake(status=2)
    assert output.count("weibayes: ") == 1
    assert output.splitlines()[-1].startswith(f"weibayes: {message}")
    assert "Traceback" not in output
    assert not checkout.contents("**/*.*")
