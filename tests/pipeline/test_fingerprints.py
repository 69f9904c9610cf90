import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

from weibayes.pipeline.fingerprints import code_files, design_hash


@pytest.mark.parametrize("script", ["simulate", "analyze", "report"])
def test_the_hashed_files_include_all_that_python_imports(script):
    path = ROOT / "scripts" / f"{script}.py"
    program = (
        "import runpy, sys; runpy.run_path(sys.argv[1])\n"
        "for name, module in list(sys.modules.items()):\n"
        "    if name.startswith('weibayes'): print(module.__file__)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program, path], text=True).splitlines()
    assert loaded
    assert set(map(Path, loaded)) <= code_files(path, [])


def test_a_design_is_its_values():
    assert design_hash({"a": 2, "b": 0.5}) == design_hash({"b": 0.5, "a": 2.0})
    assert design_hash({"a": 2}) != design_hash({"a": 2.000001})
