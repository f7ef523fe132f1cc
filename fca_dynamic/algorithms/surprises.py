"""What is unusual in the last rows of a table, against the usual variation of the earlier ones.

The rows before the last r are cut into *stretches* of r. A *question* gives each stretch, and the
last rows too, an observed count, an expected one and a variance. How far the earlier stretches are
from what was expected is the *usual variation*, as in Laney's p' chart. The last rows are a
surprise if they are much farther: by Student's t, at the level over the number of questions.

A share expects the earlier stretches' pooled share. A link expects their Mantel-Haenszel odds ratio
on each stretch's own margins.

That test is blind below a share that varies much, since a count cannot fall under 0. So it is a
surprise too if the last rows lack what every earlier stretch had.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, exp, lgamma, log, sqrt
from operator import sub
from typing import NamedTuple

from ..kernel import Rows
from ..kernel.bits import full_mask, members, set_of

FEWEST_STRETCHES = 5
MOST_STRETCHES = 30
LEAST_EFFECT = 10
"""No smaller difference between the observed rows and the expected ones is a surprise."""

_LEAST_LATELY = 5  # where so many are usual, chance gives none in under 1% of the stretches
_SMOOTHING = 1 / 4  # is added where a variance or a sum could be 0
_NEGLIGIBLE = 1e-17  # a term this much smaller no longer changes a sum


class Target(NamedTuple):
    """An attribute, or its negation, and the attributes whose links to it are asked about."""

    attribute: int
    is_negated: bool
    linked: int
    unanswered: int = 0
    """The slots of the rows without a value for it, which count in no question about it."""


class Stretch(NamedTuple):
    """What a question counts in some rows, what it expects there, and the variance of that."""

    observed: int
    expected: float
    variance: float

    @property
    def deviation(self) -> float:
        """By how many standard deviations the count is off."""
        return (self.observed - self.expected) / sqrt(self.variance + _SMOOTHING)


class Question(NamedTuple):
    """The share of an attribute or, with a target, its link to that. The last stretch is recent."""

    attribute: int
    target: Target | None
    rows: int
    """The recent rows that it is about: those with a value, or for a link with the attribute."""
    stretches: list[Stretch]


class Answer(NamedTuple):
    """A question with its statistic, which has Student's distribution, and its p-value."""

    question: Question
    statistic: float
    p_value: float


def stretch_cuts(rows: Rows, recent: int) -> list[int]:
    """Return the slots at which the stretches and the last rows begin, and where those end."""
    height = len(rows)
    count = min(MOST_STRETCHES, height // recent - 1)
    assert count >= FEWEST_STRETCHES
    starts = range(height - (count + 1) * recent, height, recent)
    return [*(rows.slots_between(start, start + 1)[0] for start in starts), rows.slots]


def counts_between(slots: int, cuts: Sequence[int]) -> list[int]:
    """Count some slots from each cut up to the next."""
    return [(slots >> start & full_mask(end - start)).bit_count() for start, end in pairwise(cuts)]


def surprises(
    rows: Rows,
    recent: int,
    asked: int,
    targets: Sequence[Target],
    others: Sequence[Question],
    level: float,
    min_effect: float,
    min_vanishing: float,
) -> list[Answer]:
    """Return the surprises among the `asked` shares, the links to targets, and some `others`.

    What has vanished must have been expected in the share `min_vanishing` of the rows.
    """
    height = len(rows)
    cuts = stretch_cuts(rows, recent)
    count = len(cuts) - 2
    last = rows.take(rows.slots_between(height - recent, height))
    least = max(LEAST_EFFECT, min_effect * recent)
    # To be off by so many rows, an attribute must have them now, or as many in each stretch. The
    # other questions cannot be surprises, and so are only counted in `number`.
    frequent_now = last.attributes(ceil(least))
    frequent = frequent_now | rows.attributes(LEAST_EFFECT * count)
    unanswered = {target.attribute: target.unanswered for target in targets if target.unanswered}
    questions = []
    for a, counts in _by_attribute(rows, 0, asked & (frequent | set_of(unanswered)), cuts).items():
        gaps = counts_between(unanswered[a], cuts) if a in unanswered else [0] * len(counts)
        questions.append(share(a, counts, [recent - without for without in gaps]))
    questions += others
    number = asked.bit_count() + len(others)
    varying = last.attributes(1) & ~last.attributes(recent)
    for target in targets:
        if varying >> target.attribute & 1:
            number += (target.linked & varying).bit_count()
            linked = target.linked & varying & frequent_now
            questions += _links(rows, target, linked, cuts, least)
    found = []
    for question in questions:
        effect = _effect(question)
        if _has_vanished(question) and effect >= min_vanishing * recent:
            found.append(_answer(question))
        elif effect >= least and (answer := _answer(question)).p_value <= level / number:
            found.append(answer)
    return sorted(found, key=lambda answer: abs(answer.statistic), reverse=True)


def _by_attribute(
    rows: Rows, premise: int, attributes: int, cuts: Sequence[int]
) -> dict[int, list[int]]:
    counts = rows.counts_between(premise, attributes, cuts)
    return dict(zip(members(attributes), counts, strict=True))


def _effect(question: Question) -> float:
    last = question.stretches[-1]
    return abs(last.observed - last.expected)


def _has_vanished(question: Question) -> bool:
    """Return whether the last rows lack what every stretch had, and the latest had often enough.

    A share that has fallen to little is expected as before for a long time, and may well reach 0.
    """
    *earlier, last = question.stretches
    if question.target or last.observed or last.expected < LEAST_EFFECT:
        return False
    return earlier[-1].observed >= _LEAST_LATELY and all(stretch.observed for stretch in earlier)


def share(a: int, counts: Sequence[int], sizes: Sequence[int]) -> Question:
    """Expect of each stretch the share that all the earlier ones have together."""
    usual = (sum(counts[:-1]) + 1 / 2) / (sum(sizes[:-1]) + 1)
    stretches = [
        Stretch(count, size * usual, size * usual * (1 - usual))
        for count, size in zip(counts, sizes, strict=True)
    ]
    return Question(a, None, sizes[-1], stretches)


def _links(
    rows: Rows,
    target: Target,
    attributes: int,
    cuts: Sequence[int],
    least: float,
) -> Iterator[Question]:
    """Expect of each stretch the odds ratio of the earlier ones, on its own margins.

    So a day on which the target is common everywhere has no surprising link. A link whose last
    count is off by less than `least` is left out.
    """
    if left_out := target.unanswered >> cuts[0] << cuts[0]:
        rows = rows.edited(dict.fromkeys(members(left_out)))
    d = target.attribute
    sizes = counts_between(rows.extent(0), cuts)
    counts = _by_attribute(rows, 0, attributes, cuts)
    (with_target,) = rows.counts_between(0, 1 << d, cuts)
    if target.is_negated:
        with_target = list(map(sub, sizes, with_target))
    for a, both in _by_attribute(rows, 1 << d, attributes, cuts).items():
        if target.is_negated:
            both = list(map(sub, counts[a], both))
        tables = list(zip(both, counts[a], with_target, sizes, strict=True))
        ratio = _common_odds_ratio(tables[:-1])
        last = _on_margins(*tables[-1], ratio)
        if abs(last.observed - last.expected) >= least:
            stretches = [_on_margins(*table, ratio) for table in tables]
            yield Question(a, target, counts[a][-1], stretches)


def _common_odds_ratio(tables: Sequence[tuple[int, int, int, int]]) -> float:
    """Return that of Mantel and Haenszel. Of n rows, x have one side, y the other, and k both."""
    agreeing = sum([k * (n - x - y + k) / n for k, x, y, n in tables if n])
    differing = sum([(x - k) * (y - k) / n for k, x, y, n in tables if n])
    return (agreeing + _SMOOTHING) / (differing + _SMOOTHING)


def _on_margins(k: int, x: int, y: int, n: int, ratio: float) -> Stretch:
    """Return a count with the one, E, for which E (n - x - y + E) = ratio (x - E) (y - E)."""
    if x in (0, n) or y in (0, n):
        return Stretch(k, k, 0)
    neither = n - x - y
    linear = neither + ratio * (x + y)
    # The discriminant is written as a sum, and the root is taken in the form that loses no digits.
    spread = 2 * ratio * (x * (n - x) + y * (n - y))
    root = sqrt(neither**2 + spread + (ratio * (x - y)) ** 2)
    if linear > 0:
        expected = 2 * ratio * x * y / (linear + root)
    else:
        expected = (root - linear) / (2 * (1 - ratio))
    cells = expected, x - expected, y - expected, neither + expected
    variance = 1 / sum([1 / cell for cell in cells]) if min(cells) > 0 else _NEGLIGIBLE
    return Stretch(k, expected, variance)


def _answer(question: Question) -> Answer:
    *earlier, last = question.stretches
    squares = [stretch.deviation**2 for stretch in earlier if stretch.variance]
    freedom = max(1, len(squares) - 1)
    usual_variation = max(1, sum(squares) / freedom)
    statistic = last.deviation / sqrt(usual_variation * (1 + 1 / len(earlier)))
    return Answer(question, statistic, student_p_value(statistic, freedom))


def student_p_value(statistic: float, freedom: int) -> float:
    """Return the two-sided p-value of Student's t, for a statistic that is not 0.

    >>> round(student_p_value(2.228, 10), 3)
    0.05
    """
    x = freedom / (freedom + statistic**2)
    if x <= 1 / 2:
        return _incomplete_beta(freedom / 2, 1 / 2, x)
    return 1 - _incomplete_beta(1 / 2, freedom / 2, statistic**2 / (freedom + statistic**2))


def _incomplete_beta(a: float, b: float, x: float) -> float:
    """Return the regularized function by its power series, which is short for x up to a half."""
    total = 1.0
    term = 1.0
    n = 0
    while term > _NEGLIGIBLE * total:
        term *= x * (a + b + n) / (a + 1 + n)
        total += term
        n += 1
    return total * exp(a * log(x) + b * log(1 - x) + lgamma(a + b) - lgamma(a + 1) - lgamma(b))
