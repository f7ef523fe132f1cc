"""The examples in these pages run in an empty folder that has the table of drinks."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _beside_the_drinks(tmp_path, monkeypatch):
    shutil.copy(Path(__file__).with_name("drinks.csv"), tmp_path)
    monkeypatch.chdir(tmp_path)
