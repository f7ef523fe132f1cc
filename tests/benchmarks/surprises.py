"""The surprises of a day, beside the append of that day."""

import random
import tempfile
from pathlib import Path

import fca_dynamic

from .measure import best, ratio, table
from .tables import ADULT_COLUMNS, adult_lines, fimi_text

WINDOW = 1_000_000
NUMBERS = ["age", "fnlwgt", "education-num", "capital-gain", "capital-loss", "hours-per-week"]


def _line(name, context, day, size, target):
    def append():
        copy = context.copy()
        copy.add_records(day, window=context.shape.objects)
        return copy

    grown = append()
    ours = best(lambda: grown.surprises(size, targets=[target]), 5)
    return [name, f"{len(grown.properties):,}", ratio(best(append, 5), ours)]


def of_a_day():
    records = random.Random(0).choices(adult_lines(), k=WINDOW + WINDOW // 100)
    baskets = [line.split() for line in fimi_text("retail").splitlines()]
    size = len(baskets) // 100
    with tempfile.TemporaryDirectory() as folder:
        history, day = Path(folder, "history.csv"), Path(folder, "day.csv")
        history.write_text("\n".join([ADULT_COLUMNS, *records[:WINDOW], ""]))
        day.write_text("\n".join([ADULT_COLUMNS, *records[WINDOW:], ""]))
        census = fca_dynamic.load(
            history, scale=dict.fromkeys(NUMBERS, fca_dynamic.scales.ranges())
        )
        lines = [_line("a million records", census, day, WINDOW // 100, "income=>50K")]
    shop = fca_dynamic.Context.frombaskets(baskets[:-size])
    lines.append(_line("retail", shop, baskets[-size:], size, "39"))
    return table(["window", "properties", "surprises of 1%"], lines)
