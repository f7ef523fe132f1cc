import io
import shlex

import pytest

from fca_dynamic.cli import main

from ..samples import DRINKS


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "drinks.csv").write_bytes(DRINKS.read_bytes())

    def call(line, status=0, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        try:
            result = main(shlex.split(line))
        except SystemExit as exit:
            result = exit.code
        out, call.err = capsys.readouterr()
        assert result == status, call.err
        return out

    return call
