"""A property test gets the same examples in every run, whatever else has been imported."""

import os
import subprocess
import sys

from .samples import ROOT

DRAWING = """
import sys
import tests.conftest
from hypothesis import given, settings, strategies as st

for name in sys.argv[1:]:
    __import__(name)

@settings(max_examples=300)
@given(st.text(), st.integers())
def draw(text, number):
    print(ascii(text), number)

draw()
"""


def test_examples_depend_on_neither_imports_nor_hashing(tmp_path):
    (tmp_path / "drawing.py").write_text(DRAWING)
    (tmp_path / "literals.py").write_text(f"WORDS = {[f'word{i}' for i in range(200)]}")

    def examples(hash_seed, *imported):
        environment = os.environ | {"PYTHONHASHSEED": hash_seed, "PYTHONPATH": str(ROOT)}
        command = [sys.executable, "drawing.py", *imported]
        return subprocess.check_output(command, cwd=tmp_path, env=environment).splitlines()

    alone = examples("1")
    assert len(alone) > 100
    assert examples("2", "literals", "fca_dynamic.cli") == alone
