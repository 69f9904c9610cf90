import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.version import Version
from support import ROOT, SOURCES, require, verdict_lines

from weibayes.provenance.software import write_environment


def test_the_conda_environment_is_in_step_with_the_lock_file():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    locked = tomllib.loads((ROOT / "uv.lock").read_text(encoding="utf-8"))["package"]
    python, _, pip = yaml.safe_load((ROOT / "envs/weibayes.yaml").read_text(encoding="utf-8"))[
        "dependencies"
    ]
    assert python == project["requires-python"].replace(">=", "python=")

    def pin(requirement):
        name = re.match(r"[\w-]+", requirement)[0]
        # Where the lock has several versions, the oldest is that for the oldest Python.
        return f"{name}=={min(Version(each['version']) for each in locked if each['name'] == name)}"

    assert pip["pip"] == [*map(pin, project["dependencies"]), "--editable .."]


def run(*command, folder):
    environment = {name: value for name, value in os.environ.items() if name != "VIRTUAL_ENV"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-5000:]
    return done.stdout


@pytest.mark.wheel
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_works_in_an_empty_folder(tmp_path, build, source):
    require(shutil.which("uv"), "uv is not on the path")
    if source == "wheel":
        run("uv", "build", "--out-dir", tmp_path, folder=ROOT)
        (package,) = tmp_path.glob("*.whl")
    else:
        package = f"git+{ROOT.as_uri()}"
    run("uv", "venv", "--python", sys.executable, "my env", folder=tmp_path)
    run(
        "uv", "pip", "install", "--compile-bytecode", "--python", "my env", package, folder=tmp_path
    )
    (installed,) = tmp_path.glob("my env/lib/*/site-packages/weibayes")
    assert (installed / "py.typed").exists()
    assert {path.name for path in (installed / "shipped").iterdir()} == set(SOURCES)

    weibayes, folder = tmp_path / "my env/bin/weibayes", tmp_path / "my results"
    folder.mkdir()
    assert run(weibayes, "--version", folder=folder).startswith("weibayes ")
    assert "reproduce" in run(weibayes, "--help", folder=folder)
    if source == "git":
        run(weibayes, "init", folder=folder)
        config = folder / "config.yaml"
        pumps = "\ndatasets:\n  pumps: {file: my pumps.csv, units: 9}\n"
        config.write_text(config.read_text(encoding="utf-8").replace("\ndatasets:\n", pumps))
        (folder / "my pumps.csv").write_text("14\n33\n51\n")
        assert "Type II" in run(weibayes, "analyze", "my pumps.csv", "--units=9", folder=folder)
    run(weibayes, "examples", folder=folder)
    assert "1,703 units" in run(weibayes, "analyze", "examples/bearing_cage.csv", folder=folder)
    output = run(weibayes, "reproduce", "--config", "shards=3", folder=folder)
    assert verdict_lines(output) == verdict_lines(build.output) != []
    assert f"Report: {folder / 'results/report.html'}\n" in output
    assert len(list(folder.glob("results/shards/xie_yang_gaudoin/*"))) == 3
    assert (folder / "results/datasets/pumps/report.html").exists() == (source == "git")
    on_slurm = ["-n", "--profile", "profiles/slurm", "--config", "seed=2"]
    assert "simulate" in run(weibayes, "reproduce", *on_slurm, folder=folder)


@pytest.mark.wheel
@pytest.mark.parametrize("versions", ["conda", "floors"])
def test_the_conda_environments_packages_and_the_oldest_allowed_both_work(tmp_path, versions):
    require(shutil.which("uv"), "uv is not on the path")
    if versions == "conda":
        environment = yaml.safe_load(
            write_environment(tmp_path / "conda.yaml").read_text(encoding="utf-8")
        )
        lines = environment["dependencies"][-1]["pip"]
    else:
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        lines = [*(each.replace(">=", "==") for each in project["dependencies"]), ROOT.as_uri()]
    (tmp_path / "packages.txt").write_text("\n".join(lines))
    run("uv", "venv", "--python", sys.executable, "env", folder=tmp_path)
    install = ["install", "--compile-bytecode", "--python", "env", "-r", "packages.txt"]
    run("uv", "pip", *install, folder=tmp_path)
    small = ["--config", "replicates=100", "risk_replicates=100"]
    assert "4,086" in run(tmp_path / "env/bin/weibayes", "reproduce", *small, folder=tmp_path)
