"""Explaining a column, beside pysubgroup's beam search; and relevance, beside its bases."""

import tempfile
from pathlib import Path

import fca_dynamic

from . import measure
from .measure import apart, best, path_of, ratio, resident, table
from .tables import ADULT_COLUMNS, adult_lines


def _summary(path, target):
    return fca_dynamic.rules_for(path, target).summary()


def _liver_bases(liver):
    return liver.copy().attach_basis("d", targets=["c1112", "not c1112"], min_support=3)


def _relevance():
    return _liver_bases(fca_dynamic.load(path_of("liver"))).relevance("c1112")


def _peak(function, *arguments):
    function(*arguments)
    return f"{resident('VmHWM') / 1e6:.0f} MB"


def _beam_search(path, column, value):
    import pandas
    import pysubgroup

    frame = pandas.read_csv(path, na_values="?")
    for name in frame.select_dtypes(exclude="number"):
        frame[name] = frame[name].astype("category")
    space = pysubgroup.create_selectors(frame, ignore=[column])
    target = pysubgroup.BinaryTarget(column, value)
    task = pysubgroup.SubgroupDiscoveryTask(
        frame, target, space, result_set_size=10, depth=3, qf=pysubgroup.WRAccQF()
    )
    return pysubgroup.BeamSearch().execute(task)


def columns():
    from sklearn.datasets import load_breast_cancer

    lines = []
    with tempfile.TemporaryDirectory() as folder:
        adult, cancer = Path(folder, "adult.csv"), Path(folder, "cancer.csv")
        adult.write_text("\n".join([ADULT_COLUMNS, *adult_lines(), ""]))
        load_breast_cancer(as_frame=True).frame.to_csv(cancer, index=False)
        for name, path, column, value in (
            ("adult.data", adult, "income", ">50K"),
            ("breast cancer, benign", cancer, "target", 1),
            ("breast cancer, malignant", cancer, "target", 0),
        ):
            target = f"{column}={value}"
            theirs = best(lambda p=path, c=column, v=value: _beam_search(p, c, v))
            ours = best(lambda path=path, target=target: _summary(path, target), 5)
            measure.record("from a file to a summary", "pysubgroup", theirs / ours)
            peak = apart(_peak, _summary, path, target)
            lines.append([f"a summary of {name}", "pysubgroup", ratio(theirs, ours), peak])
    liver = fca_dynamic.load(path_of("liver"))
    basis = _liver_bases(liver)
    gain = ratio(best(lambda: _liver_bases(liver)), best(lambda: basis.relevance("c1112")))
    lines.append(["relevance on liver", "its two bases", gain, apart(_peak, _relevance)])
    return table(["task", "peer", "ours", "peak of the process"], lines)
