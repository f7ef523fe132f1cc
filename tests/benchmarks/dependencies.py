"""Dependencies between columns, beside Desbordante's HyFD."""

import gzip
import random
import tempfile
from pathlib import Path

import fca_dynamic

from . import measure
from .measure import apart, best, data, path_of, ratio, resident, table, timed
from .tables import ADULT_COLUMNS, adult_lines


def _tables():
    """Yield each name with a header and the lines under it."""
    from sklearn.datasets import load_breast_cancer

    yield "adult.data", [ADULT_COLUMNS, *adult_lines()]
    # Each copy has classes of its own, so that its records are new. Four times the weights would
    # pass the readers' limit of cells.
    cells = [line.split(",") for line in adult_lines()]
    copies = [
        ",".join([*c[:2], c[2] + "xy"[i % 2], *c[3:-1], f"{i}{c[-1]}"])
        for i in range(10)
        for c in cells
    ]
    random.Random(0).shuffle(copies)
    yield "ten times as many", [ADULT_COLUMNS, *copies]
    flights = gzip.decompress((data() / "records" / "flights.csv.gz").read_bytes())
    yield "flights", flights.decode().splitlines()
    mushroom = fca_dynamic.load(path_of("mushroom"))
    columns = list(dict.fromkeys(name.partition(":")[0] for name in mushroom.properties))
    records = [dict(p.split(":") for p in mushroom.intension([g])) for g in mushroom.objects]
    lines = [",".join(record.get(column, "?") for column in columns) for record in records]
    yield "mushroom", [",".join(columns), *lines]
    yield "breast cancer", load_breast_cancer(as_frame=True).frame.to_csv(index=False).splitlines()


def _hyfd(path):
    import desbordante

    algorithm = desbordante.fd.algorithms.HyFD()
    algorithm.load_data(table=(str(path), ",", True))
    algorithm.execute()
    return algorithm.get_fds()


def _loaded(path):
    return fca_dynamic.load(path, scale="nominal", header=True, object_names=False)


def _memory(path):
    start = resident()
    context = _loaded(path)
    loaded = resident("VmHWM")
    context.attach_dependencies()
    return f"{(resident('VmHWM') - start) / (loaded - start):.1f}"


def beside_hyfd():
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        whole, old, new = (Path(folder, f"{name}.csv") for name in ("whole", "old", "new"))
        for name, (header, *records) in _tables():
            size = len(records) // 100
            for path, part in (whole, records), (old, records[:-size]), (new, records[-size:]):
                path.write_text("\n".join([header, *part, ""]))
            seconds, theirs = timed(_hyfd, whole)
            seconds = min(seconds, best(lambda: _hyfd(whole), 1))
            context = _loaded(old)
            context.attach_dependencies()
            ours = list(_loaded(whole).attach_dependencies())
            assert len(ours) == len(theirs)

            def update(context=context):
                change = context.copy().add_records(new)
                return list(change.removed), list(change.added)

            build = best(lambda: list(_loaded(whole).attach_dependencies()))
            measure.record("from a file to its dependencies", "HyFD", seconds / build)
            gains = ratio(seconds, build), ratio(seconds, best(update, 5))
            lines.append([name, f"{len(ours):,}", *gains, apart(_memory, whole)])
    return table(["table", "dependencies", "build", "1% more", "peak over that of loading"], lines)
