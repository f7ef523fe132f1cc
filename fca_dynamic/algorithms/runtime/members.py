"""Operations that families of implications and plain sets have in common."""

from __future__ import annotations

from typing import TypeVar

from ...kernel import Family, Sets, bits

Members = TypeVar("Members", Family, Sets)


def exchange(members: Members, old: Members, new: Members) -> Members:
    """Put `new` in place of `old`, which is a part of `members`. The two may overlap."""
    removed = old - new
    added = new - old
    return members.replace(removed, added) if removed or added else members


def common(few: Members, many: Members) -> Members:
    """Return the members that both have, at a cost that follows the size of the first."""
    return few - (few - many)


def unite(parts: list[Members], first: Members) -> Members:
    """Return the union of `first` and the `parts`, which are used up to free their memory."""
    if first or not parts:
        parts.append(first)
    while len(parts) > 1:  # neighbours in size are joined, so that no set is copied often
        parts.sort(key=len)
        joined = [parts.pop()] if len(parts) % 2 else []
        while parts:
            joined.append(parts.pop() | parts.pop())
        parts += joined
    return parts.pop()


def sectors_of(family: Family, conclusions: int) -> Family:
    """Return the implications that conclude one of some attributes, without copying any."""
    return family.redirect({d: d for d in bits.members(conclusions)})
