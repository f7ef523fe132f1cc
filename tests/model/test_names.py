"""How the properties of two versions of a table are related."""

import pickle

from fca_dynamic.model.names import Names


def test_only_the_same_columns_with_more_extend_others():
    first = Names("ab")
    longer, sibling = first.extended("cd"), first.extended("c")
    renamed = Names("xbcd", longer.ids)
    assert longer.extends(first) and longer.extended("e").extends(first) and first.extends(first)
    assert Names(longer.listed, longer.ids).extends(first)
    assert not first.extends(longer)
    assert not longer.extends(sibling)
    assert not renamed.extends(first)


def test_names_can_begin_alike_without_being_the_same_columns():
    first = Names("ab")
    longer = first.extended("cd")
    assert first.begins_like(longer) and longer.begins_like(first)
    assert pickle.loads(pickle.dumps(first)).begins_like(longer)
    assert not first.extended("x").begins_like(longer)
    assert not Names("ba").begins_like(first)
