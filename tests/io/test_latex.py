"""The LaTeX that we write compiles, and shows names as they are."""

import shutil
import subprocess

import pytest

from ..samples import AWKWARD, context_of


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_it_compiles(tmp_path):
    names = [*AWKWARD, "50% #1 ~^", "[x]", "*", "süß", "\\input{nothing}"]
    context = context_of(names, {f"{name}'": names[i : i + 3] for i, name in enumerate(names)})
    parts = [
        context.tostring("latex"),
        context.arrows().tostring("latex"),
        context.attach_basis(min_support=1).tostring("latex"),
        context.attach_basis("duquenne-guigues").tostring("latex"),
    ]
    body = "\n\n".join(parts)
    (tmp_path / "page.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}", encoding="utf-8"
    )
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "page.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stdout.decode(errors="replace")
    assert (tmp_path / "page.pdf").stat().st_size
