"""The tables of the benchmarks, as the lists of items that both we and the peers start from."""

import gzip
from functools import cache

import fca_dynamic

from . import generated
from .measure import data, path_of

ADULT_COLUMNS = (
    "age,workclass,fnlwgt,education,education-num,marital-status,occupation,relationship,race,sex,"
    "capital-gain,capital-loss,hours-per-week,native-country,income"
)


def fimi_text(name):
    return gzip.decompress((data() / "fimi" / f"{name}.dat.gz").read_bytes()).decode()


@cache
def rows_of(name):
    if name == "log":
        return list(generated.log())
    if name == "a million baskets":
        return list(generated.baskets(1_000_000, 300))
    if name == "21 copies of chess":
        return [line.split() for line in fimi_text("chess").splitlines() * 21]
    if path_of(name).exists():
        context = fca_dynamic.load(path_of(name))
        return [list(context.intension([name])) for name in context.objects]
    return [line.split() for line in fimi_text(name).splitlines()]


def adult_lines():
    return (data() / "formats" / "adult.data").read_text().replace(", ", ",").split()
