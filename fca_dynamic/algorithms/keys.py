"""Minimal premises from rules alone, by Lucchesi and Osborn's enumeration of keys."""

from __future__ import annotations

import time
from collections.abc import Mapping

from ..kernel import Family, ForwardChainer, Sets, derive, minimum_cover
from ..kernel.bits import Monitor, members, set_of
from ..kernel.pairs import join_pairs, unpack_rules
from .forecast import premises_at_least
from .paper.order import Order
from .paper.roles import AttributeRoles
from .runtime.members import unite
from .runtime.options import BuildOptions, LimitGuard
from .runtime.parallel import Task, divide, on_threads

_SECONDS_BEFORE_FORECAST = 0.03
_SECONDS_OF_A_FORECAST = 0.1


def minimal_premises(
    roles: AttributeRoles, rules: Sets, within: int, goals: Mapping[int, int], options: BuildOptions
) -> Family:
    """Return, for each d, the minimal premises `within` a set whose closure contains `goals[d]`.

    The time is polynomial in the rules and the result, but quadratic in a sector. So after a while
    it tries to prove that there will be too many.
    """
    width = roles.width
    cover = minimum_cover(
        width, _restated(rules, roles.order, within) if roles.order else rules, options.guard()
    )
    below = [lower & within for lower in roles.below] if roles.below else None
    # Each goal also yields one premise that has its own conclusion.
    guard = LimitGuard(options, options.limit + len(goals))
    unchecked = dict(goals)
    forecast_time = time.perf_counter() + _SECONDS_BEFORE_FORECAST

    def forecast() -> None:
        """Check some more goals. On many attributes each takes long, so the search goes on too."""
        nonlocal forecast_time
        end = time.perf_counter() + _SECONDS_OF_A_FORECAST
        chainer = ForwardChainer(width, cover)
        closures = dict(unpack_rules(cover))
        for d in goals:
            if time.perf_counter() > end:
                break
            if (goal := unchecked.pop(d, None)) is not None:
                options.check(
                    premises_at_least(
                        d, goal, closures, chainer, below or [0] * width, options.limit
                    )
                )
        forecast_time = time.perf_counter() + _SECONDS_OF_A_FORECAST

    def run(task: Task, monitor: Monitor) -> Family:
        def monitor_and_forecast(made: int) -> None:
            if unchecked and time.perf_counter() > forecast_time:
                forecast()
            monitor(made)

        chosen = {d: goals[d] for d in members(task.attributes)}
        return derive(width, cover, chosen, below, monitor_and_forecast)

    tasks = divide(set_of(goals), options, split=False)
    return unite(on_threads(run, tasks, guard), Family(width))


def _restated(rules: Sets, order: Order, within: int) -> Sets:
    """Restate the rules in the attributes `within`, to sets of which all others are equivalent."""

    def restate(attributes: int) -> int:
        others = attributes & ~within
        return (attributes | order.down_set(others)) & within if others else attributes

    restated = {1 << a: order.down[a] & within for a in members(within)}
    for premise, conclusions in unpack_rules(rules):
        body = restate(premise)
        restated[body] = restated.get(body, 0) | restate(conclusions)
    restated[0] = restated.get(0, 0) | order.constants & within
    return Sets(rules.width, join_pairs(len(order.down), restated.items()))
