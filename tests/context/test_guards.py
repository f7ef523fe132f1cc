"""Checks that a single wrong line could take away, without another test's noticing."""

import hashlib
import json
import struct

import pytest

import fca_dynamic
from fca_dynamic import Context, FormatError

from ..samples import assert_exact, oracle_of


@pytest.mark.parametrize("size", [2, 9, 100])
def test_a_name_that_is_given_twice_is_refused_in_a_batch_of_any_size(drinks, size):
    names = [f"new{i}" for i in range(size - 1)] + ["new0"]
    with pytest.raises(ValueError, match="'new0' is given twice"):
        drinks.add_objects([(name, ["hot"]) for name in names])
    assert "new0" not in drinks.objects


def test_an_overfull_window_keeps_the_latest_records():
    context = Context.frombaskets({"old": ["a"]})
    basis = context.attach_basis()
    context.add_records({"u": ["a"], "v": ["b"], "w": ["a", "b"], "z": ["c"]}, window=2)
    kept = {name: context.intension([name]) for name in context.objects}
    assert kept == {"w": ("a", "b"), "z": ("c",)}
    assert_exact(basis, oracle_of(context))


def test_a_view_that_is_detached_in_a_batch_follows_no_later_edit(drinks):
    basis = drinks.attach_basis()
    with drinks.batch():
        drinks.add_object("soda", ["fizzy"])
        drinks.detach(basis)
        at_its_leaving = set(basis)
        drinks.add_object("shake", ["milk", "sweet"])
        assert set(basis) == at_its_leaving
    assert set(basis) == at_its_leaving != set(drinks.attach_basis())


def test_a_row_is_left_out_as_totals_only_if_it_adds_up():
    text = "shop,sold\na,1\nb,2\nc,3\nTotal,{}\n"
    with pytest.raises(FormatError, match="do not add up"):
        Context.fromstring(text.format(7), scale="auto")
    assert len(Context.fromstring(text.format(6), scale="auto").objects) == 3


def parts_of(path):
    """Return what is before the header of a saved file, the header, and the blocks."""
    data = path.read_bytes()[:-32]
    (length,) = struct.unpack_from("<Q", data, 12)
    header = json.loads(data[20 : 20 + length])
    rest, blocks = data[20 + length :], []
    for size in header["blocks"]:
        blocks.append(rest[:size])
        rest = rest[size:]
    return data[:12], header, blocks


@pytest.mark.parametrize(("rows", "support"), [(300, 3), (200, 4)])
def test_the_stored_counts_of_another_table_or_support_are_refused(tmp_path, rows, support):
    for name, length, least in ("own", 200, 3), ("other", rows, support):
        context = Context.frombaskets([[f"i{i % 40}", f"i{i % 7 + 40}"] for i in range(length)])
        context.attach_rules(0.5, min_support=least)
        context.save(tmp_path / name)
    start, header, blocks = parts_of(tmp_path / "own")
    blocks[3] = parts_of(tmp_path / "other")[2][3]
    assert blocks[3]
    encoded = json.dumps(header | {"blocks": list(map(len, blocks))}).encode()
    forged = start + struct.pack("<Q", len(encoded)) + encoded + b"".join(blocks)
    (tmp_path / "own").write_bytes(forged + hashlib.sha256(forged).digest())
    with pytest.raises(FormatError, match="counts are not those of the table"):
        fca_dynamic.load(tmp_path / "own")
