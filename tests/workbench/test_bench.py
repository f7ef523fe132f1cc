"""The workbench's actions and its server, without a browser."""

import http.client
import json
import re
import threading
from itertools import combinations
from random import Random

import pytest

import fca_dynamic
from fca_dynamic.workbench import files
from fca_dynamic.workbench.assets import joined
from fca_dynamic.workbench.bench import Workbench
from fca_dynamic.workbench.figures import Figures
from fca_dynamic.workbench.server import Server

from ..samples import assert_exact, context_of, needs_compiled, oracle_of, random_context, state_of
from .page import act, change, edit_at_random, scene_of, toggle

NO_SEARCH = {"premise": [], "conclusions": [], "either": []}


def test_undo_and_redo_restore_the_context_and_its_views(drinks):
    drinks.attach_basis(targets=["hot"])
    bench = Workbench(drinks)
    states = [state_of(drinks)]
    for action, details in [
        ("remove object", {"object": "latte"}),
        ("remove property", {"property": "hot"}),
        ("rename property", {"property": "milk", "name": "other"}),
        ("set cell", {"object": "cola", "property": "other", "cross": True}),
    ]:
        assert "message" not in act(bench, action, **details)
        states.append(state_of(drinks))
    for state in states[-2::-1]:
        act(bench, "undo")
        assert state_of(drinks) == state
    lattice = drinks.attach_lattice()
    assert act(bench, "redo")["notice"] == "Redone: removing “latte”."
    assert state_of(drinks)[:3] == states[1][:3]
    assert_exact(lattice, oracle_of(drinks))


@pytest.mark.parametrize(
    "request_",
    [
        [],
        {"action": "fly"},
        {"action": "set cell", "object": "gone", "property": "hot", "cross": True},
        {"action": "set cell", "object": 0, "property": "hot", "cross": True},
        {"action": "add object", "names": [" "]},
        {"action": "add object", "names": ["water", "hot"]},
        {"action": "add property", "names": ["wet", "bell\a"]},
        {"action": "move", "intent": [], "x": 10**30, "y": 0},
        {"action": "choose", "settings": {"support": -1}},
        {"action": "choose", "settings": {"colour": "red"}},
        {"action": "accept", "premise": ["hot"], "conclusions": ["hot"]},
        {"action": "paste", "text": "\twet\nwater\tperhaps"},
        {"action": "paste", "text": "X\t" * 9, "object": "cola", "property": "hot"},
        {"action": "export", "part": "table", "format": "fcad"},
        {"action": "save"},
    ],
)
def test_a_bad_request_is_a_message_and_changes_nothing(drinks, request_):
    bench = Workbench(drinks)
    before = scene_of(bench), state_of(drinks)
    assert (act(bench, **request_) if request_ else bench.answer(request_))["message"]
    assert (scene_of(bench), state_of(drinks)) == before


def test_a_repeated_request_is_harmless(drinks):
    bench = Workbench(drinks)
    for name in "water", "milkshake":
        act(bench, "add object", names=[name])
    replies = [act(bench, "undo", id="the same") for _ in range(2)]
    assert (drinks.objects[-1], replies[0]["scene"]) == ("water", replies[1]["scene"])


@pytest.mark.parametrize("name", ["10\u00a0kg", "می\u200cروم"])
def test_spaces_and_joiners_belong_to_names(drinks, name):
    scene = act(Workbench(drinks), "add object", names=[name])["scene"]
    lines = [line for label in scene["diagram"]["labels"] for line in label["lines"]]
    assert (drinks.objects[-1], name in lines) == (name, True)


def test_a_limit_of_the_users_view_changes_nothing():
    context = fca_dynamic.example()
    context.attach_lattice(max_concepts=5)
    bench = Workbench(context)
    before = scene_of(bench)
    assert "would grow too large" in toggle(bench, "tea", "fizzy")["message"]
    assert scene_of(bench) == before


@needs_compiled
def test_a_lattice_that_outgrows_the_page_comes_back():
    context = context_of("abcdefg", [set("abcdefg") - {p} for p in "abcdef"] + ["abcdefg"])
    bench = Workbench(context)
    reply = toggle(bench, context.objects[6], "g")
    assert reply["scene"]["diagram"]["hasOutgrown"]
    assert re.fullmatch(
        r"\d+ of 128 concepts: those that have .*", reply["scene"]["diagram"]["title"]
    )
    assert toggle(bench, context.objects[6], "g")["scene"]["diagram"]["title"] == "64 concepts"


@needs_compiled
def test_a_large_table_has_all_its_implications_and_names_the_least_support(data):
    bench = Workbench(fca_dynamic.load(data / "contexts" / "zoo.cxt"))
    scene = scene_of(bench)
    assert scene["list"]["title"] == "401 implications"
    assert "of 4,579 concepts" in scene["diagram"]["title"]
    refusal = act(bench, "choose", settings={"diagram_support": 2})["message"]
    least = int(re.search(r"least that works is (\d+)", refusal)[1])
    assert "message" in act(bench, "choose", settings={"diagram_support": least - 1})
    assert "message" not in act(bench, "choose", settings={"diagram_support": least})


@pytest.mark.parametrize("kind", ["duquenne-guigues", "d", "rules"])
def test_the_list_has_any_length_and_a_search(kind):
    context = random_context(40, 14, 0.5)
    bench = Workbench(context)
    act(bench, "choose", settings={"kind": kind, "support": 2, "diagram_support": 14})
    view = (
        context.attach_rules(0.8, min_support=2)
        if kind == "rules"
        else context.attach_basis(kind, min_support=2)
    )
    every = {(one.premise, getattr(one, "conclusions", None) or (one.conclusion,)) for one in view}

    def found(search):
        members, page = [], {"hasMore": True}
        while page["hasMore"]:
            page = act(bench, "list", search=NO_SEARCH | search, start=len(members))
            members += [
                (tuple(one["premise"]), tuple(one["conclusions"])) for one in page["members"]
            ]
        return sorted(members)

    assert found({}) == sorted(every) and len(every) > 100
    wanted = [(p, c) for p, c in every if {"m1", "m2"} & {*p} and "m3" in c]
    assert found({"premise": [["m1", "m2"]], "conclusions": [["m3"]]}) == sorted(wanted) != []


def test_refuted_implications_are_told_from_replaced_ones(data):
    context = fca_dynamic.load(data / "contexts" / "livingbeings_en.cxt")
    scene = toggle(Workbench(context), "Frog", "lives on land")["scene"]
    assert len(scene["diagram"]["gone"]) == 3
    marks = [
        (one["mark"], context.violations([(one["premise"], one["conclusions"])]) != {})
        for group in scene["list"]["changes"]
        for one in group["members"]
    ]
    assert all((mark == "refuted") == is_refuted for mark, is_refuted in marks)
    assert ("replaced", False) in marks


def test_a_contradicted_answer_is_named_and_comes_back():
    context = fca_dynamic.example()
    bench = Workbench(context)
    question = act(bench, "explore", on=True)["scene"]["exploration"]["question"]
    assert question == {"premise": ["fizzy"], "conclusions": ["sweet"]}
    act(bench, "accept", **question)
    assert "no longer open" in act(bench, "accept", **question)["message"]
    act(bench, "choose", settings={"kind": "accepted"})
    reply = toggle(bench, "cola", "sweet")
    assert "“cola” contradicts fizzy → sweet" in reply["notice"]
    assert reply["scene"]["list"]["members"][0]["against"] == ["cola"]
    assert toggle(bench, "cola", "sweet")["scene"]["list"]["members"][0]["mark"] == "accepted"
    for frmat, part in ("text", "fizzy -> sweet"), ("csv", "fizzy,sweet"), ("latex", "fizzy"):
        assert part in act(bench, "export", part="implications", format=frmat)["file"]["text"]


def test_pasted_cells():
    context = fca_dynamic.example()
    bench = Workbench(context)
    act(bench, "paste", text="\tX\r\nX\t\r\n", object="tea", property="milk")
    act(bench, "paste", text='\tcold\thot\ntea\tyes\tno\n"ice, plain"\t1\t0\n')
    rows = {name: " ".join(context.intension([name])) for name in context.objects}
    assert rows == {
        "tea": "sweet cold",
        "latte": "hot milk",
        "cola": "sweet fizzy",
        "ice, plain": "cold",
    }


def test_a_dragged_concept_keeps_the_order_and_is_exported(drinks):
    bench = Workbench(drinks)
    for i, concept in enumerate(scene_of(bench)["diagram"]["concepts"]):
        reply = act(bench, "move", intent=concept["intent"], x=0, y=900 * (-1) ** i)
        heights = [one["y"] for one in reply["scene"]["diagram"]["concepts"]]
        assert all(heights[a] < heights[b] for a, b in reply["scene"]["diagram"]["edges"])
    svg = act(bench, "export", part="lattice", format="svg")["file"]["text"]
    assert all(f'cy="{y:.1f}"' in svg for y in heights)


@needs_compiled
def test_concepts_that_she_placed_stay_put(data):
    bench = Workbench(fca_dynamic.load(data / "contexts" / "planets_en.cxt"))

    def places():
        return {
            tuple(c["intent"]): (c["x"], c["y"]) for c in scene_of(bench)["diagram"]["concepts"]
        }

    for intent, (x, y) in places().items():
        act(bench, "move", intent=list(intent), x=round(1.1 * x), y=round(y))
    arranged = places()
    toggle(bench, "Mars", "Large")
    assert places().keys() != arranged.keys()
    assert all(places()[intent] == arranged[intent] for intent in places().keys() & arranged.keys())
    toggle(bench, "Mars", "Large")
    assert places() == arranged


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
        edit = {"action": "add object", "names": ["water"], "id": "1"}
        edit = json.dumps({"action": "change", "changes": [edit]})
        try:
            assert host == "127.0.0.1"
            assert status(own) == status(f"{own}bench.js") == 200
            assert status(own, Host=f"localhost:{port}") == 200
            assert status("/") == status("/wrong/action", edit) == 403
            assert status(own, Host=f"elsewhere.invalid:{port}") == 403
            assert status(f"{own}action", edit, Origin="http://elsewhere.invalid") == 403
            assert status(f"{own}../server.py") == status(f"{own}other", "") == 404
            assert status(f"{own}action", "", **{"Content-Length": "100000000"}) == 413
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


def test_widgets_share_one_history_and_cost_an_edit_one_word(monkeypatch):
    pytest.importorskip("anywidget")
    context = fca_dynamic.example()
    first, second = context.widget(), context.widget()
    sent = []
    for widget in first, second:
        monkeypatch.setattr(widget, "send", sent.append)
    cell = {"object": "tea", "property": "milk", "cross": True}
    first._answer(
        first, {"action": "change", "changes": [{"action": "set cell", "id": "1", **cell}]}, []
    )
    for number, widget in enumerate([first, second]):
        widget._answer(
            widget, {"action": "change", "changes": [{"action": "undo", "id": f"u{number}"}]}, []
        )
    assert context.intension(["tea"]) == ("hot",)
    sent.clear()
    for name in "uvw":
        context.add_object(name, ["hot"])
    assert sent == [{"changed": True}]


@pytest.mark.parametrize(
    "text",
    ["dog\t1\t0\ncat\t1\t1\n", "dog\tx\t\ncat\t\tx\n", "x" * 200_000],
    ids=["digits", "crosses", "huge"],
)
def test_what_has_no_header_is_not_pasted_as_a_table(text):
    bench = Workbench(fca_dynamic.example())
    assert re.search("only crosses|no cells", act(bench, "paste", text=text)["message"])
    assert bench.context == fca_dynamic.example()


def test_the_table_may_shrink_below_the_support_of_the_diagram():
    bench = Workbench(fca_dynamic.example())
    act(bench, "choose", settings={"diagram_support": 3, "introducers": True})
    assert act(bench, "remove object", object="tea")["scene"]["diagram"]["support"] == 2


def test_a_new_name_inherits_no_implication():
    bench = Workbench(fca_dynamic.example())
    act(bench, "accept", premise=["fizzy"], conclusions=["sweet"])
    act(bench, "remove property", property="sweet")
    act(bench, "rename property", property="hot", name="sweet")
    assert bench.document.accepted == ()


def test_a_blank_table_is_not_explored(tmp_path):
    bench = Workbench(*files.blank(str(tmp_path)))
    act(bench, "add property", names=["p"])
    act(bench, "explore", on=True)
    assert act(bench, "undo")["scene"]["exploration"] is None


def test_a_change_waits_for_no_figures_and_they_skip_what_is_out_of_date(drinks, monkeypatch):
    bench = Workbench(drinks)
    computed, started, may_end = [], threading.Event(), threading.Event()
    of = Figures.of

    def slowly(document, earlier):
        computed.append(document.context.objects[-1])
        started.set()
        assert may_end.wait(60)
        return of(document, earlier)

    monkeypatch.setattr(Figures, "of", slowly)
    change(bench, "add object", names=["u"])
    (showing := threading.Thread(target=scene_of, args=[bench])).start()
    started.wait(60)
    for name in "vwx":
        change(bench, "add object", names=[name])
    may_end.set()
    showing.join()
    assert (scene_of(bench)["height"], computed) == (len(drinks.objects), ["u", "x"])


@pytest.mark.parametrize("seed", range(4))
def test_the_figures_are_those_of_the_table_after_any_edits(seed):
    random = Random(seed)
    context = random_context(6, 5, 0.5, seed=seed)
    bench = Workbench(context)
    for step in range(25):
        edit_at_random(bench, random, step)
        if random.random() < 0.6:
            scene, fresh = scene_of(bench), context.take()
            listed = {(*one["premise"], 0, *one["conclusions"]) for one in scene["list"]["members"]}
            assert listed == {(*p, 0, *c) for p, c in fresh.attach_basis("stem")}
            assert scene["diagram"]["title"].startswith(f"{len(fresh.attach_lattice())} concept")


@pytest.mark.parametrize("seed", range(8))
def test_what_remains_of_the_accepted_has_the_same_models_on_the_other_properties(seed):
    context = random_context(7, 6, 0.6, seed=seed)
    bench = Workbench(context)
    for premise, conclusions in list(context.take().attach_basis("stem"))[seed % 2 :]:
        change(bench, "accept", premise=list(premise), conclusions=list(conclusions))

    def models():
        subsets = (set(s) for n in range(7) for s in combinations(context.properties, n))
        rules = bench.document.accepted
        return {frozenset(s) for s in subsets if all(s >= {*c} for p, c in rules if s >= {*p})}

    for name in "m2", "m0":
        wanted = {model - {name} for model in models()}
        change(bench, "remove property", property=name)
        assert models() == wanted


def test_a_long_batch_that_is_sent_again_is_made_once(drinks):
    bench = Workbench(drinks)
    for name in "water", "milkshake":
        change(bench, "add object", names=[name])
    changes = [{"action": "explore", "on": False, "id": str(i)} for i in range(1500)]
    for _ in range(2):
        bench.answer({"action": "change", "changes": [{"action": "undo", "id": "u"}, *changes]})
    assert drinks.objects[-1] == "water"


def test_a_widget_stores_a_whole_scene_after_a_refusal():
    pytest.importorskip("anywidget")
    widget = fca_dynamic.example().widget()
    whole = widget.scene
    changes = [{"action": "add object", "names": ["tea"], "id": "1"}]
    widget._answer(widget, {"action": "change", "changes": changes}, [])
    assert widget.scene == whole


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Igel\tja\t\t\t\n", "“ja”, in the row of “Igel”"),
        ("Wal\tFALSCH\tWAHR", "“FALSCH”, in the row of “Wal”"),
        ("Igel\tja\t\nWal\tx\t\n", "“ja”, in the row of “Igel”"),
        ("n,p,q\nw,WAHR,FALSCH\n", "“WAHR”, in the row of “w”"),
        ("name;legs\ncat;4\n", "“4”, in the row of “cat”"),
        ("w\tx\t\nv\t\tx\n", "2 cells beside it, and the table has 4 properties"),
        ("Title\nname,p,q\nw,x,\n", "“Title” has 0 cells"),
        ("| |p|q|\n|w|x| |\n", "no name in its first cell"),
    ],
)
def test_the_cells_of_a_grid_become_no_objects(text, cause):
    bench = Workbench(fca_dynamic.example())
    assert cause in act(bench, "paste", text=text, new="object")["message"]
    assert bench.context == fca_dynamic.example()


@pytest.mark.parametrize("names", [["Doe, Jane", "Roe, Jim"], ["1,5 m", "2,5 m"], ["a;b", "c"]])
def test_pasted_names_keep_their_punctuation(names):
    act(bench := Workbench(fca_dynamic.example()), "paste", text="\n".join(names), new="object")
    assert list(bench.context.objects[-2:]) == names


@pytest.mark.parametrize("names", [["pH 6,5", "pH 7,0"], ["{a,b,c}"], ["{a,b}", "{a,c}", "{b,c}"]])
def test_a_comma_within_a_name_parts_no_cells(names):
    act(bench := Workbench(fca_dynamic.example()), "paste", text="\n".join(names), new="property")
    assert list(bench.context.properties[4:]) == names
    assert len(bench.context.objects) == 3


@pytest.mark.parametrize("text", ["name\tx\ty\tn\nw\tx\t\t", "name\tx\ty\tn\t\nw\tx\t\t\t"])
def test_a_pasted_header_may_look_like_marks_or_end_in_a_blank(text):
    act(bench := Workbench(fca_dynamic.example()), "paste", text=text, new="object")
    assert (bench.context.objects[3:], bench.context.intension(["w"])) == (("w",), ("x",))


def test_a_change_may_come_by_itself(drinks):
    reply = Workbench(drinks).answer({"action": "add object", "names": ["water"], "id": "1"})
    assert reply["scene"]["rows"][-1]["name"] == drinks.objects[-1] == "water"


def test_nothing_is_derived_from_a_refuted_implication():
    bench = Workbench(context_of("abcd", ["abcd", "bcd", "c", ""]))
    act(bench, "accept", premise=["a"], conclusions=["b", "d"])
    act(bench, "accept", premise=["b"], conclusions=["c"])
    toggle(bench, bench.context.objects[0], "b")
    act(bench, "remove property", property="b")
    assert bench.document.accepted == ((("a",), ("d",)),)
