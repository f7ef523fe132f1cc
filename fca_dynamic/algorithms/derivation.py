"""A basis from rules that need not be direct, without listing closed sets."""

from __future__ import annotations

from collections.abc import Mapping

from ..kernel import Family, derive
from ..kernel.bits import Watch, members, set_of
from ..kernel.chain import Chain
from .cover import Rules, minimum_cover
from .forecast import premises_at_least
from .paper.bit_basis import BitBasis
from .paper.order import Order
from .paper.roles import D, Frame
from .runtime.options import Effort, Guard
from .runtime.parallel import Task, divide, on_threads


def from_rules(kind: str, system: str, width: int, rules: Rules, effort: Effort) -> BitBasis:
    """The basis of the closure system that `rules` define."""
    rules = minimum_cover(width, rules)
    frame = Frame.of(kind, system, width, Chain(width, rules).close)
    return BitBasis(frame, Family(width), effort=effort).revised(
        frame, derive_family(frame, rules, effort)
    )


def derive_family(frame: Frame, rules: Rules, effort: Effort) -> Family:
    """The implications of a basis whose frame is known. Polynomial in the rules and the result."""
    order = frame.order
    goals = {
        d: order.down[d] & frame.sources if order and not frame.sources >> d & 1 else 1 << d
        for d in members(frame.kept)
    }
    family = generators(frame, rules, frame.sources, goals, effort)
    if frame.kind == D:
        return family.sized(2, frame.width) | frame.short_implications(frame.kept)
    return family


def generators(
    frame: Frame, rules: Rules, within: int, goals: Mapping[int, int], effort: Effort
) -> Family:
    """For each d, the minimal premises `within` some attributes whose closure has `goals[d]`."""
    width = frame.width
    cover = minimum_cover(width, _restated(rules, frame.order, within) if frame.order else rules)
    below = [lower & within for lower in frame.below] if frame.below else None

    chain, limit = Chain(width, cover), effort.max_implications
    for d, goal in goals.items():
        effort.check(premises_at_least(d, goal, cover, chain, below or [0] * width, limit))

    def run(task: Task, watch: Watch) -> Family:
        return derive(width, cover, {d: goals[d] for d in members(task.targets)}, below, watch)

    tasks = divide(set_of(goals), effort, split=False)
    # Each goal also yields one premise that has its own conclusion.
    return on_threads(width, run, tasks, effort, Guard(effort, limit + len(goals)))


def _restated(rules: Rules, order: Order, within: int) -> Rules:
    """The rules in terms of some attributes, to sets of which all the others are equivalent."""
    restated = {1 << a: order.down[a] & within for a in members(within)}
    for premise, conclusions in rules.items():
        body = order.down_set(premise) & within
        restated[body] = restated.get(body, 0) | order.down_set(conclusions) & within
    restated[0] = restated.get(0, 0) | order.constants & within
    return restated
