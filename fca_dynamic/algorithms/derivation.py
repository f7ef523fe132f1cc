"""A basis from rules that need not be direct, without named closed sets."""

from __future__ import annotations

from collections.abc import Mapping

from ..kernel import Family, derive
from ..kernel.bits import Monitor, members, set_of
from ..kernel.chain import ForwardChainer
from .cover import Rules, minimum_cover
from .forecast import premises_at_least
from .paper.bit_basis import BitBasis
from .paper.order import Order
from .paper.roles import AttributeRoles, D
from .runtime.options import BuildOptions, LimitGuard
from .runtime.parallel import Task, divide, on_threads


def from_rules(kind: str, system: str, width: int, rules: Rules, options: BuildOptions) -> BitBasis:
    """The basis of the closure system that `rules` define."""
    rules = minimum_cover(width, rules)
    roles = AttributeRoles.of(kind, system, width, ForwardChainer(width, rules).close)
    return BitBasis(roles, Family(width), options=options).revised(
        roles, derive_family(roles, rules, options)
    )


def derive_family(roles: AttributeRoles, rules: Rules, options: BuildOptions) -> Family:
    """The implications of a basis whose roles is known. Polynomial in the rules and the result."""
    order = roles.order
    goals = {
        d: order.down[d] & roles.sources if order and not roles.sources >> d & 1 else 1 << d
        for d in members(roles.kept)
    }
    family = generators(roles, rules, roles.sources, goals, options)
    if roles.kind == D:
        return family.sized(2, roles.width) | roles.short_implications(roles.kept)
    return family


def generators(
    roles: AttributeRoles,
    rules: Rules,
    within: int,
    goals: Mapping[int, int],
    options: BuildOptions,
) -> Family:
    """For each d, the minimal premises `within` some attributes whose closure has `goals[d]`."""
    width = roles.width
    cover = minimum_cover(width, _restated(rules, roles.order, within) if roles.order else rules)
    below = [lower & within for lower in roles.below] if roles.below else None

    chain, limit = ForwardChainer(width, cover), options.max_implications
    for d, goal in goals.items():
        options.check(premises_at_least(d, goal, cover, chain, below or [0] * width, limit))

    def run(task: Task, monitor: Monitor) -> Family:
        return derive(width, cover, {d: goals[d] for d in members(task.targets)}, below, monitor)

    tasks = divide(set_of(goals), options, split=False)
    # Each goal also yields one premise that has its own conclusion.
    return on_threads(width, run, tasks, options, LimitGuard(options, limit + len(goals)))


def _restated(rules: Rules, order: Order, within: int) -> Rules:
    """The rules in terms of some attributes, to sets of which all the others are equivalent."""
    restated = {1 << a: order.down[a] & within for a in members(within)}
    for premise, conclusions in rules.items():
        body = order.down_set(premise) & within
        restated[body] = restated.get(body, 0) | order.down_set(conclusions) & within
    restated[0] = restated.get(0, 0) | order.constants & within
    return restated
