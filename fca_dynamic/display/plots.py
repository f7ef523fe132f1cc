"""The two plots of a replay, the chart of some rules, and that of a surprise."""

from __future__ import annotations

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from ..model.notation import percent, quoted_if_needed
from .html import image

STRETCHES_LEGEND = (
    "The last bar is the count now, and the others are equally long stretches before it. "
    "A dash is the expected count."
)

_STRETCH_WIDTH = 10
_STRETCH_HEIGHT = 56
_WIDTH = 900
_HEIGHT = 190
_LEFT = 75
_TOP = 12
_BOTTOM = 24
_BARS = 800  # past this many rows, a bar stands for the row of most impact among its neighbours


class Impact(NamedTuple):
    """What one row did when it came, and the size of the basis then."""

    name: str
    removed: int
    added: int
    size: int


class Bar(NamedTuple):
    """Some objects, how many of them have a conclusion, and the base rate of that."""

    label: str
    with_conclusion: int
    objects: int
    base_rate: float


def rule_chart(bars: Sequence[Bar]) -> str:
    """Chart each rule's confidence as a bar, with a tick at the base rate."""
    return f'<div class="chart">{"".join(map(_bar_line, bars))}</div>'


def _bar_line(bar: Bar) -> str:
    """Draw the bar as SVG, which a printer keeps where it drops backgrounds."""
    confidence = bar.with_conclusion / bar.objects
    tick = f"{bar.base_rate:.1%}"
    return (
        f'<div class="line"><div class="label">{escape(bar.label)}</div>'
        '<svg aria-hidden="true"><rect class="track" y="3" width="100%" height="16"/>'
        f'<rect class="bar" y="3" width="{confidence:.1%}" height="16"/>'
        f'<line class="tick" x1="{tick}" x2="{tick}" y2="22"/></svg>'
        f'<div class="figure"><b>{percent(confidence)}</b> '
        f"<small>({bar.with_conclusion:,} of {bar.objects:,})</small></div></div>"
    )


def stretch_plot(stretches: Sequence[tuple[int, float]]) -> str:
    """Plot the observed count of each stretch as a bar, and the expected one as a dash."""
    highest = max([1, *(max(pair) for pair in stretches)])
    marks = []
    for i, (observed, expected) in enumerate(stretches):
        left = i * _STRETCH_WIDTH
        height = _STRETCH_HEIGHT * observed / highest
        level = _STRETCH_HEIGHT * (1 - expected / highest) + 1
        colour = "#d9692b" if i == len(stretches) - 1 else "#9db8d2"
        marks.append(
            f"<g><title>{observed:,}, where {expected:,.0f} were expected</title>"
            f'<rect x="{left + 1}" y="{_STRETCH_HEIGHT + 1 - height:.1f}" '
            f'width="{_STRETCH_WIDTH - 2}" height="{height + 1:.1f}" fill="{colour}"/>'
            f'<path d="M{left},{level:.1f}h{_STRETCH_WIDTH}" stroke="currentColor" '
            'stroke-width="2"/></g>'
        )
    width = len(stretches) * _STRETCH_WIDTH
    size = f'width="{width}" height="{_STRETCH_HEIGHT + 2}"'
    box = f'viewBox="0 0 {width} {_STRETCH_HEIGHT + 2}"'
    label = 'role="img" aria-label="The observed and the expected count of each stretch"'
    return f'<svg class="stretches" {size} {box} {label}>{"".join(marks)}</svg>'


def stretch_image(stretches: Sequence[tuple[int, float]]) -> str:
    """Return the same plot as an image on a white ground, for a notebook."""
    own = '<svg xmlns="http://www.w3.org/2000/svg" style="background: white" '
    return image(stretch_plot(stretches).replace("<svg ", own, 1), "Observed and expected counts")


def size_plot(impacts: Sequence[Impact]) -> str:
    """Plot the size of the basis after each row."""
    axes = _Axes(len(impacts), 0, max((impact.size for impact in impacts), default=0))
    points = " ".join(f"{axes.x(i + 0.5)},{axes.y(impacts[i].size)}" for i in _shown(impacts))
    return axes.svg("Size of the basis after each row", f'<polyline points="{points}"/>')


def impact_plot(impacts: Sequence[Impact]) -> str:
    """Plot, for each row, the implications added (upwards) and removed (downwards)."""
    low = max((impact.removed for impact in impacts), default=0)
    axes = _Axes(len(impacts), -low, max((impact.added for impact in impacts), default=0))
    shown = _shown(impacts)
    width = f"{min(0.8 * (_WIDTH - _LEFT) / max(len(shown), 1), 40):.2f}"
    bars = []
    for i in shown:
        name, removed, added, _ = impacts[i]
        title = escape(f"{quoted_if_needed(name)}: {removed:,} removed, {added:,} added")
        lines = (
            f'<path class="{kind}" d="M{axes.x(i + 0.5)},{axes.y(0)}V{axes.y(value)}"/>'
            for kind, value in (("added", added), ("removed", -removed))
        )
        bars.append(f'<g stroke-width="{width}"><title>{title}</title>{"".join(lines)}</g>')
    return axes.svg("Implications added and removed by each row", "".join(bars))


def _shown(impacts: Sequence[Impact]) -> list[int]:
    n = len(impacts)
    step = -(-len(impacts) // _BARS) or 1
    groups = (range(start, min(start + step, n)) for start in range(0, n, step))
    return [max(group, key=lambda i: impacts[i].removed + impacts[i].added) for group in groups]


class _Axes:
    def __init__(self, rows: int, low: int, high: int) -> None:
        self.rows = max(rows, 1)
        self.step = _round_step((high - low) / 4)
        self.low = low // self.step * self.step
        self.high = max(-(-high // self.step) * self.step, self.low + self.step)

    def x(self, row: float) -> str:
        return f"{_LEFT + (_WIDTH - _LEFT - 15) * row / self.rows:.1f}"

    def y(self, value: int) -> str:
        share = (self.high - value) / (self.high - self.low)
        return f"{_TOP + (_HEIGHT - _TOP - _BOTTOM) * share:.1f}"

    def svg(self, label: str, marks: str) -> str:
        levels = "".join(
            f'<path class="grid" d="M{_LEFT},{self.y(value)}H{self.x(self.rows)}"/>'
            f'<text x="{_LEFT - 8}" y="{self.y(value)}" dy="4" text-anchor="end">'
            f"{abs(value):,}</text>"
            for value in range(self.low, self.high + 1, self.step)
        )
        every = _round_step(self.rows / 10)
        rows = "".join(
            f'<text x="{self.x(row - 0.5)}" y="{_HEIGHT - 5}" text-anchor="middle">{row:,}</text>'
            for row in range(every, self.rows + 1, every)
        )
        roles = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{label}"'
        return f"<svg {roles}>{levels}{rows}{marks}</svg>"


def _round_step(least: float) -> int:
    """Return the first of 1, 2, 5, 10, 20 and so on that is at least `least`."""
    power = 10 ** int(math.log10(max(least, 1)))
    return int(next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least))
