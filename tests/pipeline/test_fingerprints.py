import subprocess
import sys
from pathlib import Path

import pytest
from support import PAPERS

from weibayes.provenance.fingerprints import code_files, design_hash


@pytest.mark.parametrize(
    ("statement", "name"),
    [
        *(
            (f"import {name}", name)
            for name in (f"weibayes.papers.{p}.simulation" for p in PAPERS[:3])
        ),
        ("from weibayes import Weibull", "weibayes.Weibull"),
        ("import weibayes; weibayes.analyze", "weibayes"),
    ],
)
def test_the_hashed_files_include_all_that_python_imports(statement, name):
    program = (
        f"import sys; {statement}\n"
        "for name, module in list(sys.modules.items()):\n"
        "    if name.startswith('weibayes'): print(module.__file__)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()
    assert len(loaded) > 3
    assert set(map(Path, loaded)) <= code_files([name])


def test_a_design_is_its_values():
    assert design_hash({"a": 2, "b": 0.5}) == design_hash({"b": 0.5, "a": 2.0})
    assert design_hash({"a": 2}) != design_hash({"a": 2.000001})
