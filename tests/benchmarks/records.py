"""Scaling raw records beside pandas, appending a day, and a window over a long stream."""

import io
import tempfile
from pathlib import Path

import fca_dynamic

from . import generated
from .measure import apart, best, data, duration, figure, has_data, ratio, resident, table, timed

COLUMNS = (
    "age workclass fnlwgt education education-num marital-status occupation relationship race "
    "sex capital-gain capital-loss hours-per-week native-country income"
)


def _text():
    if not has_data():
        return generated.records(32_561)
    return (
        ",".join(COLUMNS.split())
        + "\n"
        + (data() / "formats" / "adult.data").read_text().strip()
        + "\n"
    )


def _with_pandas(path):
    import pandas

    frame = pandas.read_csv(path, skipinitialspace=True, na_values="?")
    for name in frame.select_dtypes("number"):
        frame[name] = pandas.qcut(frame[name], 4, duplicates="drop")
    return pandas.get_dummies(frame)


def _stream(header, lines):
    context = fca_dynamic.Context.fromstring(header + "".join(lines[:5000]), scale="auto")
    context.attach_rules(0.95, min_support=0.05, targets=[header.strip().split(",")[-1]])
    sizes = []
    with tempfile.TemporaryDirectory() as folder:
        for day in range(600):
            start = day * 1000 % (len(lines) - 1000)
            (path := Path(folder) / "day.csv").write_text(
                header + "".join(lines[start : start + 1000])
            )
            context.add_records(path, window=5000)
            sizes += [resident()] * (day in (59, 599))
    return sizes


def scaling():
    header, *lines = io.StringIO(_text())
    target, scaled, appended = header.strip().split(",")[-1], [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "records.csv"
        for times in 1, 10:
            path.write_text(header + "".join(lines) * times)
            peer, ours = (
                best(lambda: _with_pandas(path), 5),
                best(lambda: fca_dynamic.load(path, scale="auto"), 5),
            )
            scaled.append(
                [
                    f"{len(lines) * times:,}",
                    duration(peer),
                    f"{figure(ours / peer)} ({duration(ours)})",
                ]
            )
        context = fca_dynamic.Context.fromstring(header + "".join(lines[:29_000]), scale="auto")
        build = timed(context.attach_rules, 0.95, min_support=0.02, targets=[target])[0]
        for size in 1, 10, 100, 3000:
            path.write_text(header + "".join(lines[29_000 : 29_000 + size]))
            appended.append(
                [f"{size:,}", ratio(build, best(lambda: context.copy().add_records(path)))]
            )
    early, late = apart(_stream, header, lines)
    return "\n\n".join(
        [
            table(
                [
                    "records",
                    "`read_csv`, `qcut` and `get_dummies`",
                    '`load(scale="auto")`, in those',
                ],
                scaled,
            ),
            table(
                [
                    "records appended to 29,000",
                    f"against a rebuild of the rules ({duration(build)})",
                ],
                appended,
            ),
            f"Under a window of 5,000, the process has {early / 1e6:.0f} MB after 60,000 records "
            f"and {late / 1e6:.0f} MB after 600,000.",
        ]
    )
