"""A canonical direct basis or D-basis from rules that need not be direct.

There are three routes, and for each there are rules on which it alone is fast:

1. List the closed sets. The meet-irreducible ones are a table, which is searched as any other.
2. Enumerate the keys of each conclusion. That is polynomial, but quadratic in a sector.
3. Search a table of the counterexamples found so far, and check the result against the rules.

Nothing tells beforehand which it will be, so they take turns, with a doubling allowance of work.
The work of all three together is limited.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count

from ..kernel import Family, ForwardChainer, Rows, Search, Sets, irreducible_models, minimum_cover
from ..kernel.bits import members
from .build import build
from .keys import minimal_premises
from .paper.bit_basis import BitBasis
from .paper.roles import AttributeRoles, D
from .runtime import costs
from .runtime.budget import Abandoned
from .runtime.limits import STEPS_PER_IMPLICATION, limited_work
from .runtime.options import BuildOptions, LimitGuard
from .runtime.progress import silent

_MOST_CLOSED_SET_WORDS = 30_000_000  # the first route keeps every closed set in memory
# On more attributes than these, one step of the route takes seconds.
_WIDEST_FOR_COUNTEREXAMPLES = 1024
_WIDEST_TABLE = 4096


def from_rules(
    kind: str, system: str, width: int, rules: Sets, options: BuildOptions, wanted: int = -1
) -> BitBasis:
    """Return the basis of the closure system that `rules` define, or at least `wanted` sectors."""
    roles = AttributeRoles.of(kind, system, width, ForwardChainer(width, rules).close)
    family = derive_family(roles, rules, options, wanted)
    return BitBasis(Family(width), roles, options).revised(family)


def derive_family(
    roles: AttributeRoles, rules: Sets, options: BuildOptions, wanted: int = -1
) -> Family:
    """Return the implications of a basis whose roles are known, by the route that ends first."""
    cover = minimum_cover(roles.width, rules, options.guard())
    wanted &= roles.kept
    with (
        limited_work("deriving the basis", STEPS_PER_IMPLICATION, roles.width, options) as limited,
        options.progress(wanted.bit_count()) as advance,
    ):
        budget = limited.budget
        assert budget
        quiet = limited._replace(progress=silent)
        if roles.width > _WIDEST_TABLE:
            return by_keys(roles, cover, wanted, quiet)
        steps = by_counterexamples(roles, cover, wanted, limited, advance)
        for turn in count():
            allowance = costs.DERIVATION_FIRST_TURN * 2**turn
            with suppress(Abandoned):
                rows = table_of(roles.width, cover, quiet.within(allowance))
                break
            with suppress(Abandoned):
                return by_keys(roles, cover, wanted, quiet.within(allowance / 2))
            # Only this route resumes where it stopped, and only it reaches a high limit quickly.
            end = budget.spent + 4 * allowance
            for family in steps if roles.width <= _WIDEST_FOR_COUNTEREXAMPLES else ():
                if family is not None:
                    return family
                budget.check(costs.DERIVATION_ROUND_STEPS)
                if budget.spent > end:
                    break
            budget.check()
    return build(BitBasis(Family(roles.width), roles, options), rows)


def table_of(width: int, rules: Sets, options: BuildOptions) -> Rows:
    """Return the smallest table with the closure system of `rules`, unless that is abandoned."""
    guard = LimitGuard(options, _MOST_CLOSED_SET_WORDS // -(-width // 64), attempt=True)
    return Rows(width, irreducible_models(width, rules, guard))


def by_keys(roles: AttributeRoles, rules: Sets, wanted: int, options: BuildOptions) -> Family:
    """Derive each sector as the keys of its conclusion, or of what that is equivalent to."""
    order = roles.order
    goals = {
        d: order.down[d] & roles.sources if order and not roles.sources >> d & 1 else 1 << d
        for d in members(wanted)
    }
    return _with_binary_part(minimal_premises(roles, rules, roles.sources, goals, options), roles)


def by_counterexamples(
    roles: AttributeRoles,
    rules: Sets,
    wanted: int,
    options: BuildOptions,
    advance: Callable[[int], None],
) -> Iterator[Family | None]:
    """Yield `None` after each step, and at last the implications, as in dualize-and-advance.

    A minimal premise for some of the closed sets is one for all of them if the rules confirm it, so
    the confirmed ones count against the limit. Otherwise it gives a closed set that was missing.
    In an order some premises can stay hidden, so there it only enforces the limit.
    """
    width = roles.width
    chainer = ForwardChainer(roles.width, rules)
    found = Family(width)
    rows = Rows(width, [])
    for done, d in enumerate(members(wanted)):

        def monitor(made: int, done: int = done) -> None:
            options.charge(0)
            advance(done)

        most = 256
        while True:
            search = Search(rows, 1 << d, roles.sources, None, roles.below, 0, width)
            sector = search.run(1 << d, 0, 1, monitor, most)
            if missing := chainer.counterexamples(sector, 64, monitor):
                rows = rows.edited(dict(enumerate(missing, rows.slots)))
            else:
                options.check(len(found) + len(sector))
                if len(sector) < most:
                    break
                most = min(8 * most, options.limit + 1 - len(found))
            yield None
        found |= sector
    if not roles.below:
        yield _with_binary_part(found, roles)


def _with_binary_part(family: Family, roles: AttributeRoles) -> Family:
    if roles.kind != D:
        return family
    return family.sized(2, roles.width) | roles.short_implications(roles.kept)
