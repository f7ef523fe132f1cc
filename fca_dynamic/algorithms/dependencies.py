"""The minimal dependencies between columns, as a live basis of the records' agree sets.

P determines d exactly if every agree set that contains P has d. So the minimal dependencies are the
canonical direct basis of the table whose rows are the agree sets, as Mannila and Räihä saw, and the
keys are the premises of the identity. `kernel/python/agreements.py` has those terms.

The pairs of records are too many to list, and a few of them give a basis that is too strong. Each
implication that the records refute yields another pair, and so another row for the paper's update.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from heapq import nlargest
from math import comb
from typing import NamedTuple

from ..kernel import Agreements, Family, Rows
from ..kernel.bits import Monitor, full_mask
from . import routes
from .live_basis import DirectBasis
from .runtime import costs
from .runtime.delta import Delta
from .runtime.options import BuildOptions
from .runtime.parallel import Task, in_shares, on_threads
from .runtime.specification import Specification

Pairs = Mapping[int, tuple[str, ...]]
"""Maps some agree sets to two records that have them, by name, since their slots can move."""


class Sample(NamedTuple):
    """Some agree sets with their pairs, those sets as rows in the same order, and their basis."""

    pairs: Pairs
    rows: Rows
    outcome: routes.Outcome

    @property
    def dependencies(self) -> Family:
        """The basis, but for what follows from the identity, which no pair can refute."""
        family: Family = self.outcome.result.members
        return family.select(full_mask(family.width), full_mask(family.width - 1))


class Discovery:
    """The search on one table. Its specification is for the columns and the identity."""

    def __init__(
        self,
        specification: Specification,
        agreements: Agreements,
        width: int,
        names_at: Callable[[Sequence[int]], tuple[str, ...]],
    ) -> None:
        self._specification = specification
        self._agreements = agreements
        self._width = width
        self._names_at = names_at

    def build(self) -> Sample:
        """Return a sample whose basis is exact, from scratch."""
        found = self._agreements.neighbours(
            costs.SORTED_RECORDS, self._specification.options.guard()
        )
        # Short premises are few, and the largest sets refute most of them. More would only cost.
        longest = self._specification.max_premise
        if longest is not None:
            enough = costs.AGREE_SETS_PER_PREMISE * comb(self._width + longest, longest)
            largest = set(nlargest(enough, found, key=int.bit_count))
            found = {agree_set: pair for agree_set, pair in found.items() if agree_set in largest}
        pairs = {agree_set: self._names_at(slots) for agree_set, slots in found.items()}
        rows = Rows(self._width, pairs)
        sample = Sample(pairs, rows, routes.build(DirectBasis, self._specification, rows))
        return self._completed(sample, Family(self._width), [])

    def update(self, earlier: Sample, gone: Collection[str], new_slots: Sequence[int]) -> Sample:
        """Return an exact sample after some records have gone or changed, and others have come."""
        lost = {
            slot
            for slot, (older, younger) in enumerate(earlier.pairs.values() if gone else ())
            if older in gone or younger in gone
        }
        return self._completed(self._edited(earlier, lost, {}), earlier.dependencies, new_slots)

    def _completed(self, sample: Sample, held: Family, new_slots: Sequence[int]) -> Sample:
        """Add pairs until none refutes the basis. Only new records can refute those in `held`."""
        checked = Family(self._width)
        options = self._specification.options
        while unchecked := sample.dependencies - checked:
            # Whatever the old records bore out holds for them with a larger premise too.
            doubtful = unchecked - held - unchecked.refined(held)
            found = refuting(self._agreements, doubtful, None, options)
            if new_slots:
                found |= refuting(self._agreements, unchecked - doubtful, new_slots, options)
            # Those that have failed are about to leave the basis, and cannot come back.
            checked |= unchecked
            pairs = {agree_set: self._names_at(slots) for agree_set, slots in found.items()}
            sample = self._edited(sample, (), pairs)
        return sample

    def _edited(self, sample: Sample, lost: Collection[int], new: Pairs) -> Sample:
        """Return a sample without the rows in some slots, and with some new pairs."""
        if not lost and not new:
            return sample
        pairs = dict(item for slot, item in enumerate(sample.pairs.items()) if slot not in lost)
        pairs.update(new)
        rows = Rows(self._width, pairs)
        delta = Delta(sample.rows, rows, sorted(lost), Rows(self._width, new))
        outcome = routes.follow(DirectBasis, self._specification, sample.outcome, delta)
        return Sample(pairs, rows, outcome)


def refuting(
    agreements: Agreements, family: Family, new_slots: Sequence[int] | None, options: BuildOptions
) -> dict[int, tuple[int, int]]:
    """Return pairs of slots against all the dependencies that fail, found on all cores."""

    def check(task: Task, monitor: Monitor) -> tuple[int, dict[int, tuple[int, int]]]:
        return task.share, agreements.refuting(family, new_slots, task.share, task.shares, monitor)

    tasks = in_shares(0, options, per_worker=2) if family else []
    parts = sorted(on_threads(check, tasks, options.guard()))
    return {agree_set: slots for _, part in parts for agree_set, slots in part.items()}
