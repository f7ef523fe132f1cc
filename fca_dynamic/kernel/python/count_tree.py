"""The counts of a search through the frequent premises, kept so that an edit counts only its rows.

The search goes depth first, from rare attributes to common ones. Each premise that it visits is a
node, which holds how many rows have the premise together with each other attribute. All else
follows from those counts: what the premise concludes, and which attributes extend it.

- For rules, an attribute that a beginning of the premise has concluded is not concluded again, and
  the search ends where no target is left. The minimal rules are among those that it finds.
- For intents, the premise and all that it concludes make an intent. As in Close-by-One, a premise
  that concludes an earlier attribute is dropped, since another branch has that intent.

Counts add, so an edit needs only the rows that came and went. To keep the nodes small, an attribute
with far too few rows gets no count, and the node has one `bound` for all of those. Only when that
bound reaches `min_support`, or a premise is visited for the first time, is the table read again.
This is the idea of FUP, with the reserve of "pre-large" sets. A few attributes that gain many rows
at once would use up that reserve, so each of those is counted on its own column instead.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..bits import Monitor, members, positions_without, set_of
from ..goal import Goal
from .encoding import ByteReader, write_number
from .family import Family
from .rows import Rows
from .sets import Sets
from .work import count_work

_COUNTS_PER_PREMISE = 8  # so many counts take as much memory as a node without any
_SMALL_GAIN_DIVISOR = 32  # a gain of up to the support divided by this only raises the bound
_ROWS_PER_COLUMN = 64  # so many rows are read in the time of counting one column


class Node(NamedTuple):
    """One premise. `counts` and `children` are by attribute, in ascending order."""

    rows: int
    bound: int
    counts: Mapping[int, int]
    children: Mapping[int, Node]


class _Path(NamedTuple):
    """A premise, its last attribute, and what its beginnings have concluded."""

    premise: int = 0
    last: int | None = None
    concluded: int = 0


class CountTree:
    """The counts for one table. It is immutable, and its versions share the nodes that they can.

    A new tree has only its root. `grow` computes branches, perhaps on several threads, and `joined`
    puts them in. With an `old` tree, the attributes keep the order that they have there. `floors`
    are those of a `Goal`; they are not saved.
    """

    def __init__(
        self, rows: Rows, min_support: int, old: CountTree | None = None, floors: Sequence[int] = ()
    ) -> None:
        counts = rows.counts((1 << rows.width) - 1)
        known = [] if old is None else old._ranks
        self.width = rows.width
        self.min_support = min_support
        self.rows = len(rows)
        self._floors = tuple(floors)
        self._ranks: list[int] = [*known, *counts[len(known) :]]
        frequent = {a: count for a, count in enumerate(counts) if count >= min_support}
        self._root = Node(len(rows), min_support - 1, frequent, {})

    def __len__(self) -> int:
        """Return the number of premises, the empty one aside."""
        return sum(1 for _ in self.nodes()) - 1

    def grow(
        self,
        rows: Rows,
        goal: Goal,
        first: int,
        edit: tuple[CountTree, Rows, Rows] | None,
        monitor: Monitor,
    ) -> dict[int, Node]:
        """Return the branches that begin with one of the attributes `first`.

        `edit` is the tree before an edit, with the rows that went and those that came. The monitor
        counts the new intents or, for rules, the new premises by the memory that they take.
        """
        old = None if edit is None else edit[0]._root
        return _Grower(self, rows, goal, edit, monitor).children(_Path(), self._root, old, first)

    def joined(self, parts: Iterable[Mapping[int, Node]]) -> CountTree:
        """Return the tree with some more branches."""
        children = dict(self._root.children)
        for part in parts:
            children.update(part)
        tree = object.__new__(CountTree)
        vars(tree).update(vars(self))
        tree._root = self._root._replace(children=dict(sorted(children.items())))
        return tree

    def branches(self) -> dict[int, Node]:
        """Return its branches, as `joined` takes them."""
        return dict(self._root.children)

    def without_empty(self, dropped: int) -> CountTree:
        """Return the tree without some attributes that no row has. The others move up."""
        positions = positions_without(dropped, self.width)

        def moved(node: Node) -> Node:
            counts = {positions[a]: count for a, count in node.counts.items()}
            children = {positions[a]: moved(child) for a, child in node.children.items()}
            return node._replace(counts=counts, children=children)

        tree = self.joined([])
        tree._ranks = [rank for rank, to in zip(self._ranks, positions, strict=True) if to >= 0]
        tree.width = len(tree._ranks)
        tree._root = moved(self._root)
        return tree

    def difference(
        self, old: CountTree | None, goal: Goal, share: int, shares: int, monitor: Monitor
    ) -> tuple[Any, Any]:
        """Return what the `old` tree had found and what this one has, as `Sets` or as `Family`.

        What both have found may be left out of both. The `shares` make up the whole.
        """
        monitor(0)
        went = set() if old is None else old._found(goal, share, shares)
        came = self._found(goal, share, shares)
        return self._packed(went - came, goal), self._packed(came - went, goal)

    def nodes(self) -> Iterator[tuple[int, Node]]:
        """Yield each premise with its node."""
        stack = [(0, self._root)]
        while stack:
            premise, node = stack.pop()
            yield premise, node
            stack += [(premise | 1 << a, child) for a, child in node.children.items()]

    def tobytes(self) -> bytes:
        """Write the support, the number of rows and the ranks, and then the nodes, depth first."""
        data = bytearray()
        for number in self.min_support, self.rows, *self._ranks:
            write_number(data, number)
        _write_node(data, self._root)
        return bytes(data)

    @staticmethod
    def frombytes(width: int, data: bytes | memoryview) -> CountTree:
        """Read what `tobytes` wrote. Anything ill-formed is a `ValueError`."""
        reader = ByteReader(data)
        tree = object.__new__(CountTree)
        tree.width = width
        tree.min_support = reader.number()
        tree.rows = reader.number()
        tree._floors = ()
        tree._ranks = [reader.number() for _ in range(width)]
        tree._root = tree._read_node(reader, None, tree.rows, tree.min_support - 1)
        if not tree.min_support or not reader.done():
            raise ValueError("the counts are ill-formed")
        return tree

    def _read_node(self, reader: ByteReader, last: int | None, rows: int, bound: int) -> Node:
        counts = {}
        a = -1
        for _ in range(reader.number()):
            a += reader.number() + 1
            counts[a] = reader.number()
            if a >= self.width or counts[a] > rows:
                raise ValueError("a count does not fit its premise")
        children: dict[int, Node] = {}
        while (a := reader.number() - 1) >= 0:
            if not counts.get(a) or a <= next(reversed(children), -1) or not self._later(a, last):
                raise ValueError("a premise has no count, or is out of order")
            children[a] = self._read_node(reader, a, counts[a], reader.number())
        return Node(rows, bound, counts, children)

    def support_for(self, size: int) -> int:
        """Return the rows that a rule needs, whose premise has so many attributes."""
        return max([self.min_support, *self._floors[: size + 1]])

    def _later(self, a: int, last: int | None) -> bool:
        return last is None or (self._ranks[a], a) > (self._ranks[last], last)

    def _could_follow(self, a: int, path: _Path, goal: Goal) -> bool:
        has_room = path.premise.bit_count() < goal.max_premise
        return has_room and a >= goal.only_concluded and self._later(a, path.last)

    def _judge(self, path: _Path, node: Node, goal: Goal) -> tuple[int, list[int] | None]:
        """Return the premise's own conclusions, and its extensions or `None` if it is dropped."""
        support = self.support_for(path.premise.bit_count())
        next_support = self.support_for(path.premise.bit_count() + 1)
        frequent = [a for a, count in node.counts.items() if count >= support]
        open_targets = set_of(frequent) & goal.targets & ~path.concluded
        needed = goal.confidence * node.rows
        conclusions = set_of(d for d in members(open_targets) if node.counts[d] >= needed)
        open_targets ^= conclusions
        if goal.intents and not all(self._later(d, path.last) for d in members(conclusions)):
            return conclusions, None
        extensions = [
            a
            for a in frequent
            if next_support <= node.counts[a] < node.rows
            and self._could_follow(a, path, goal)
            and (goal.intents or open_targets & ~(1 << a))
        ]
        return conclusions, extensions

    def _found(self, goal: Goal, share: int, shares: int) -> set[tuple[int, int]]:
        """Return the rules as (conclusion, premise) pairs, or the intents as (0, intent)."""
        found = set()
        stack = [(_Path(), self._root)] if self.rows >= self.min_support else []
        while stack:
            path, node = stack.pop()
            count_work(len(node.counts))
            conclusions, extensions = self._judge(path, node, goal)
            concluded = path.concluded | conclusions
            if extensions is not None and (path.premise or share == 0):
                if goal.intents:
                    found.add((0, path.premise | concluded))
                else:
                    found.update((d, path.premise) for d in members(conclusions))
            for a, child in node.children.items():
                if path.premise or a % shares == share:
                    stack.append((_Path(path.premise | 1 << a, a, concluded), child))
        return found

    def _packed(self, found: set[tuple[int, int]], goal: Goal) -> Family | Sets:
        sectors = defaultdict(list)
        for d, attributes in found:
            sectors[d].append(attributes)
        return Sets(self.width, sectors[0]) if goal.intents else Family(self.width, sectors)


class _Grower:
    """Computes the nodes of a tree, from the old ones where there are any."""

    def __init__(
        self,
        tree: CountTree,
        rows: Rows,
        goal: Goal,
        edit: tuple[CountTree, Rows, Rows] | None,
        monitor: Monitor,
    ) -> None:
        nothing = Rows(rows.width, [])
        self._removed, self._added = edit[1:] if edit else (nothing, nothing)
        self._tree = tree
        self._rows = rows
        self._goal = goal
        self._monitor = monitor

    def children(self, path: _Path, node: Node, old: Node | None, among: int) -> dict[int, Node]:
        """Return the children of a node for the attributes `among`."""
        conclusions, extensions = self._tree._judge(path, node, self._goal)
        if old is None and path.premise:
            size = 1 + len(node.counts) // _COUNTS_PER_PREMISE
            self._monitor(int(extensions is not None) if self._goal.intents else size)
        children = {}
        for a in extensions or ():
            if among >> a & 1:
                longer = _Path(path.premise | 1 << a, a, path.concluded | conclusions)
                children[a] = self._node(longer, node.counts[a], old and old.children.get(a))
        return children

    def _node(self, path: _Path, rows: int, old: Node | None) -> Node:
        node = None if old is None else self._updated(path, rows, old)
        support = self._tree.support_for(path.premise.bit_count())
        if node is None or node.bound >= support:
            least = max(1, support * 3 // 4)  # the last quarter is the reserve
            node = Node(rows, least - 1, self._count(self._rows, path, least), {})
        children = self.children(path, node, old, ~0)
        node = node._replace(children=children)
        return old if old is not None and old == node else node

    def _updated(self, path: _Path, rows: int, old: Node) -> Node:
        """Return the old counts with those of the edited rows."""
        came = self._count(self._added, path, 1)
        went = self._count(self._removed, path, 1)
        counts = {}
        gains = {}
        for a in old.counts.keys() | came.keys():
            count = old.counts.get(a, 0) + came.get(a, 0) - went.get(a, 0)
            if a in old.counts or not old.bound:
                counts[a] = count
            elif self._rows.counts(1 << a)[0] > old.bound:
                gains[a] = count
        support = self._tree.support_for(path.premise.bit_count())
        small_gain = max(1, support // _SMALL_GAIN_DIVISOR)
        large = [a for a, gain in gains.items() if gain > small_gain]
        bound = old.bound + max([0, *(gain for gain in gains.values() if gain <= small_gain)])
        if bound < support and len(large) * _ROWS_PER_COLUMN <= rows:
            exact = zip(
                large, self._rows.supports(path.premise | 1 << a for a in large), strict=True
            )
            counts.update((a, count) for a, count in exact if count > bound)
        else:
            bound = old.bound + max([0, *gains.values()])
        return Node(rows, bound, {a: counts[a] for a in sorted(counts) if counts[a] > 0}, {})

    def _count(self, rows: Rows, path: _Path, least: int) -> dict[int, int]:
        """Count the targets, and what could follow, in those of some rows with the premise."""
        return {
            a: count
            for a, count in rows.counts_with(path.premise, least).items()
            if self._goal.targets >> a & 1 or self._tree._could_follow(a, path, self._goal)
        }


def _write_node(data: bytearray, node: Node) -> None:
    write_number(data, len(node.counts))
    previous = -1
    for a, count in node.counts.items():
        write_number(data, a - previous - 1)
        write_number(data, count)
        previous = a
    for a, child in node.children.items():
        write_number(data, a + 1)
        write_number(data, child.bound)
        _write_node(data, child)
    write_number(data, 0)
