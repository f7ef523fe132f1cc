"""A toy view gets all that the real ones have, without a line about it in the package."""

import copy
import pickle
from dataclasses import dataclass

import pytest

import fca_dynamic
from fca_dynamic.live.packed import Packed
from fca_dynamic.live.state import Difference, ViewState
from fca_dynamic.live.view import View


@dataclass(frozen=True)
class RowSizesState(ViewState):
    """How many crosses each row has, in ascending order."""

    type_name = "row sizes"
    table: object
    sizes: tuple

    @classmethod
    def of(cls, table):
        return cls(table, tuple(sorted(row.bit_count() for row in table.rows.tolist())))

    def built(self, table):
        return self.of(table)

    def advanced(self, edit):
        if edit.delta is None or edit.delta.positions is not None:
            return self.of(edit.after)
        sizes = [*self.sizes, *(row.bit_count() for row in edit.delta.added.tolist())]
        for row in edit.delta.removed().tolist():
            sizes.remove(row.bit_count())
        if 5 in sizes:
            raise ValueError("five is too many")
        return RowSizesState(edit.after, tuple(sorted(sizes)))

    def difference(self, earlier):
        return Difference(
            {*earlier.sizes} - {*self.sizes}, {*self.sizes} - {*earlier.sizes}, "size"
        )

    def packed(self):
        return Packed({}, [bytes(self.sizes)])

    @classmethod
    def unpacked(cls, packed, table):
        return cls(table, tuple(packed.blocks[0]))


class RowSizes(View, state=RowSizesState):
    @property
    def sizes(self):
        return self._state().sizes


def attached(context):
    return context._attach(RowSizes, RowSizesState.of)


def expected(context):
    return tuple(sorted(map(sum, context.bools)))


def test_edits_changes_and_subscribers(drinks):
    view, heard = attached(drinks), []
    view.subscribe(heard.append)
    change = drinks.add_object("water")
    assert (change[view].added, change.added, heard[0].added) == ({0}, {0}, {0})
    assert str(change) == "0 sizes removed, 1 added\n+ 0"
    drinks.remove_property("hot")
    assert (drinks.views, view.sizes) == ((view,), expected(drinks))
    drinks.detach(view)
    drinks.remove_object("water")
    assert len(view.sizes) == len(drinks.objects) + 1


def test_a_view_that_fails_stops_the_whole_edit(drinks):
    basis, view = drinks.attach_basis(), attached(drinks)
    before = list(basis), view.sizes, drinks.objects
    with pytest.raises(ValueError, match="five"), drinks.batch():
        drinks.add_object("water")
        drinks.add_object("everything", drinks.properties[:5])
    assert (list(basis), view.sizes, drinks.objects) == before


def test_copies_pickles_and_files(drinks, tmp_path):
    attached(drinks)
    drinks.save(tmp_path / "toy.fcad")
    saved = fca_dynamic.load(tmp_path / "toy.fcad")
    for twin in drinks.copy(), copy.deepcopy(drinks), pickle.loads(pickle.dumps(drinks)), saved:
        twin.add_object("water")
        assert twin.views[0].sizes == expected(twin) == (0, *drinks.views[0].sizes)
