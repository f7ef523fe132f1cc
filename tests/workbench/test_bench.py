"""The workbench's actions and its server, without a browser."""

import http.client
import json
import re
import threading

import pytest

import fca_dynamic
from fca_dynamic.workbench.assets import joined
from fca_dynamic.workbench.bench import Workbench
from fca_dynamic.workbench.document import Document
from fca_dynamic.workbench.server import Server

from ..samples import assert_exact, context_of, oracle_of, state_of


def act(bench, action, **details):
    return bench.answer({"action": action, "version": bench.scene()["version"], **details})


def opened(path, **options):
    context = fca_dynamic.load(path, **options)
    return Workbench(context, Document.of(str(path), path.read_bytes(), context))


def test_undo_and_redo_restore_the_context_and_its_views(drinks):
    drinks.attach_basis(targets=["hot"])
    bench = Workbench(drinks)
    states = [state_of(drinks)]
    for action, details in [
        ("remove object", {"position": 1}),
        ("remove property", {"position": drinks.properties.index("hot")}),
        ("rename property", {"position": 0, "name": "other"}),
        ("toggle", {"object": 0, "property": 0}),
    ]:
        assert "message" not in act(bench, action, **details)
        states.append(state_of(drinks))
    for state in states[-2::-1]:
        act(bench, "undo")
        assert state_of(drinks) == state
    lattice = drinks.attach_lattice()
    act(bench, "redo")
    assert state_of(drinks)[:3] == states[1][:3]
    assert_exact(lattice, oracle_of(drinks))


@pytest.mark.parametrize(
    "request_",
    [
        [],
        {"action": "fly"},
        {"action": "toggle", "object": -1, "property": 0},
        {"action": "toggle", "object": True, "property": 0},
        {"action": "add object", "name": " "},
        {"action": "add object", "name": "hot"},
        {"action": "move", "concept": 0, "x": 10**30, "y": 0},
        {"action": "choose", "kind": "d", "support": -1, "hidesUnsupported": False},
        {"action": "refute", "name": "x", "crosses": [0, 1, 2, 3, 4]},
        {"action": "export", "format": "fcad"},
        {"action": "toggle", "object": 0, "property": 0, "version": 7},
    ],
)
def test_a_bad_request_is_a_message_and_changes_nothing(drinks, request_):
    bench = Workbench(drinks)
    before = bench.scene(), state_of(drinks)
    assert bench.answer(request_ and {"version": 0, **request_})["message"]
    assert (bench.scene(), state_of(drinks)) == before


def test_a_limit_of_the_users_view_changes_nothing():
    context = fca_dynamic.example()
    context.attach_lattice(max_concepts=5)
    bench = Workbench(context)
    before = bench.scene()
    assert "max_concepts=5" in act(bench, "toggle", object=0, property=3)["message"]
    assert bench.scene() == before


def test_a_lattice_that_outgrows_the_page_becomes_an_iceberg():
    context = context_of("abcdefg", [set("abcdefg") - {p} for p in "abcdef"] + ["abcdefg"])
    bench = Workbench(context)
    assert len(bench.scene()["diagram"]["concepts"]) == 64
    assert act(bench, "toggle", object=6, property=6)["scene"]["support"] > 0


def test_a_dragged_concept_keeps_the_order_and_is_exported(drinks):
    bench = Workbench(drinks)
    before = act(bench, "export", format="svg")
    for concept in range(len(drinks.lattice)):
        diagram = act(bench, "move", concept=concept, x=0, y=900 * (-1) ** concept)["scene"][
            "diagram"
        ]
        heights = [one["y"] for one in diagram["concepts"]]
        assert all(heights[upper] < heights[lower] for upper, lower in diagram["edges"])
    svg = act(bench, "export", format="svg")
    assert svg != before
    assert all(f'cy="{y:.1f}"' in svg["file"]["text"] for y in heights)


def test_saving_refuses_a_file_that_changed(drinks, tmp_path):
    drinks.tofile(path := tmp_path / "drinks.csv", "csv")
    bench = opened(path)
    assert act(bench, "add object", name="water")["scene"]["isUnsaved"]
    assert not act(bench, "save")["scene"]["isUnsaved"]
    assert fca_dynamic.load(path).objects[-1] == "water"
    drinks.tofile(path, "csv")
    assert "has changed on disk" in act(bench, "save")["message"]
    assert fca_dynamic.load(path) == drinks


def test_raw_records_are_not_overwritten(tmp_path):
    (path := tmp_path / "raw.csv").write_text(raw := "name,colour\na,red\nb,blue\nc,red\n")
    act(opened(path, scale="auto"), "save")
    assert path.read_text() == raw
    assert fca_dynamic.load(tmp_path / "raw.edited.cxt").shape == (3, 2)


def test_the_server_answers_only_its_own_page(drinks):
    with Server(Workbench(drinks)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        host, port = server.server_address

        def status(path, body=None, **headers):
            connection = http.client.HTTPConnection(host, port)
            try:
                connection.request("GET" if body is None else "POST", path, body, headers)
                return connection.getresponse().status
            finally:
                connection.close()

        own = f"/{server.token}/"
        edit = json.dumps({"action": "add object", "name": "water", "version": 0})
        try:
            assert host == "127.0.0.1"
            assert status(own) == status(f"{own}bench.js") == 200
            assert status("/") == status("/wrong/action", edit) == 403
            assert status(own, Host=f"elsewhere.invalid:{port}") == 403
            assert status(f"{own}action", edit, Origin="http://elsewhere.invalid") == 403
            assert status(f"{own}../server.py") == status(f"{own}other", "") == 404
            assert status(f"{own}action", "", **{"Content-Length": "1000000"}) == 413
            assert status(f"{own}action", "[" * 5000) == 400
            assert "water" not in drinks.objects
            assert status(f"{own}action", edit, Origin=f"http://{server.host}") == 200
            assert "water" in drinks.objects
        finally:
            server.shutdown()


@pytest.mark.parametrize("entry", ["notebook.js", "report.js"])
def test_joined_modules_define_no_name_twice(entry):
    names = re.findall(r"^(?:const|class|function|async function) (\w+)", joined(entry), re.M)
    assert "Bench" in names
    assert len(names) == len(set(names))
    assert not re.search("^import ", joined(entry), re.M)
