"""Sections 2 and 4: from one system to another, and from one kind of basis to the other."""

from __future__ import annotations

from ...kernel import Family, Sets, grouped
from ...kernel.bits import members
from ..derivation import derive_family
from .bit_basis import BitBasis
from .roles import DIRECT, AttributeRoles, D


def convert(basis: BitBasis, kind: str, system: str) -> BitBasis:
    """Return the basis of the same closure system in another kind or system."""
    old = basis.roles
    new = AttributeRoles.of(kind, system, old.width, basis.close, old.order)
    if (old.kind, kind) == (D, DIRECT):
        return basis.revised(derive_family(new, rules_of(basis), basis.options), roles=new)
    if (old.kind, kind) == (DIRECT, D):  # refine first, so that the least is copied
        roles = new.keeping(old.kept)
        basis = basis._replace(roles=roles, members=refine_to_d_basis(basis.members, roles))
    return basis.revised(project(reinstate(basis, new.kept), new.kept), roles=new)


def rules_of(basis: BitBasis) -> Sets:
    """Return the basis with B → a and a → B for each dropped a ↔ B, as full implications."""
    return grouped(basis.members | basis.roles.equivalence_implications)


def project(family: Family, kept: int) -> Family:
    """Section 2: go to a smaller system, by dropping what mentions an attribute not `kept`."""
    return family if kept == (1 << family.width) - 1 else family.select(kept, kept)


def refine_to_d_basis(direct: Family, roles: AttributeRoles) -> Family:
    """Section 4: drop each long C → d for which another premise of d lies within C↓."""
    premises = direct.select(roles.kept, roles.sources)
    long = premises.sized(2, roles.width)
    return (long - long.refined(premises, roles.below)) | roles.short_implications(roles.kept)


def reinstate(basis: BitBasis, wanted: int) -> Family:
    """Section 2: return the basis of the system that also keeps the `wanted` attributes.

    For a binary equivalence or a constant, implications are copied. For a <-> B with a longer B the
    paper adds B -> a and a -> B, which gives the right closure system but not its minimal premises,
    so those are derived.
    """
    old = basis.roles
    if not wanted & ~old.kept:
        return basis.members
    roles = old.keeping(old.kept | wanted)
    returning = {a: old.equivalences[a] for a in members(wanted & ~old.kept)}
    if any(equivalent.bit_count() > 1 for equivalent in returning.values()):
        return derive_family(roles, rules_of(basis), basis.options)
    twins = {a: equivalent.bit_length() - 1 for a, equivalent in returning.items() if equivalent}
    long = basis.members.sized(2, roles.width)
    if roles.kind == DIRECT:  # in a D-basis only representatives stand in long premises
        choices = [1 << a for a in range(roles.width)]
        for a, twin in twins.items():
            choices[twin] |= 1 << a
        long = long.substitute(choices, basis.options.guard(candidates=True))
    return long | long.redirect(twins) | roles.short_implications(roles.kept)
