import subprocess
import sys
from pathlib import Path

import pytest
from support import PAPERS

from weibayes.provenance.code import code_files, code_hash
from weibayes.provenance.fingerprints import design_hash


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


def test_the_hash_of_code_ignores_comments_and_line_endings_and_nothing_else(tmp_path):
    def hashed(name, source):
        (tmp_path / name).write_bytes(source)
        return code_hash([tmp_path / name])

    plain = hashed("a.py", b"x = 1\ny = 0\n")
    assert hashed("b.py", b'"""Words."""\r\nx = 1  # one\r\n\r\ny = 0\r\n') == plain
    assert hashed("c.py", b"x = 1\ny = 0.0\n") != plain
    assert hashed("d.py", b"x = 1\ny = None\n") != plain
