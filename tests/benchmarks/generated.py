"""Seeded tables that need no download."""

import itertools
import random

from fca_dynamic import Context

_PLANTED = [(50, 3, 1), (80, 81, 1), (20, 21, 0.97), (120, 7, 0.99)]  # if, then, how often


def baskets(rows, items):
    """Shopping baskets of up to 14 items with Zipf-like frequencies, and four planted rules."""
    chance = random.Random(1)
    weights = list(itertools.accumulate((rank + 1) ** -0.9 for rank in range(items)))
    for _ in range(rows):
        size = 1 + int(chance.random() * 14)
        basket = set(chance.choices(range(items), cum_weights=weights, k=size))
        brought = [
            then for given, then, share in _PLANTED if given in basket and chance.random() < share
        ]
        yield [f"item{item}" for item in sorted(basket.union(brought))]


def log(rows=15_732, items=936):
    """Sessions of a download log: mostly one document, a few popular ones and a long tail."""
    chance = random.Random(2)
    weights = list(itertools.accumulate((rank + 12) ** -0.85 for rank in range(items)))
    for _ in range(rows):
        size = min(int(chance.paretovariate(1.9)), 58)
        session = set(chance.choices(range(items), cum_weights=weights, k=size))
        related = {
            item ^ 1 for item in session if chance.random() < (0.95 if item % 97 == 0 else 0.08)
        }
        yield [f"doc{item}" for item in sorted(session | related)]


def uniform(rows, columns, density):
    """A table in which each cell is crossed with the same chance."""
    chance = random.Random(rows + columns)
    bools = [[chance.random() < density for _ in range(columns)] for _ in range(rows)]
    return Context([f"g{i}" for i in range(rows)], [f"m{i}" for i in range(columns)], bools)


def records(rows):
    """The text of a CSV file with six numeric and nine categorical columns, like a census."""
    chance = random.Random(3)
    lines = [",".join([*(f"n{i}" for i in range(6)), *(f"c{i}" for i in range(9))])]
    for _ in range(rows):
        numbers = [int(chance.lognormvariate(scale, 0.5)) for scale in (3.5, 12, 2, 3, 3, 3.7)]
        kinds = [f"kind{min(int(chance.expovariate(0.8)), 3 + 2 * i)}" for i in range(9)]
        lines.append(",".join(map(str, [*numbers, *kinds])))
    return "\n".join(lines) + "\n"
