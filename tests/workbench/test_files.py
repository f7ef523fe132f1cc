"""Her work is kept: in her own file where only her edits change it, and else beside it."""

# ruff: noqa: E501

import base64
import hashlib
import json
import os
import re
from pathlib import Path
from random import Random

import pytest

import fca_dynamic
from fca_dynamic.cli import main
from fca_dynamic.context.revisions import revision_of
from fca_dynamic.io.source import Source
from fca_dynamic.io.tables import baskets
from fca_dynamic.io.tables.grid_options import GRID_OPTIONS
from fca_dynamic.workbench import files
from fca_dynamic.workbench.bench import Workbench
from fca_dynamic.workbench.notes import notes_of, save_with_notes
from fca_dynamic.workbench.opening import preview_of

from ..io.reading import outcome
from ..samples import needs_linux, random_context
from .page import act, change, edit_at_random, scene_of, toggle


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(name, **options):
    path = os.path.abspath(name)
    context, _ = outcome(fca_dynamic.load, path, **options)
    source = Source.of_file(path, options.get("encoding"))
    outcome(lambda: source.data.startswith((b"PK", b"\x89")) or source.text)
    return Workbench(context, files.DocumentFile(os.getcwd(), name, path, source, context._table()))


def offers(bench):
    return [(name, kind) for name, kind, _ in scene_of(bench)["file"]["offers"]]


def edit_the_animals(bench):
    toggle(bench, "Bär", "fliegt")
    act(bench, "add property", names=["a, b"])
    act(bench, "remove object", object="Hai")
    act(bench, "add object", names=["Löwe"])


@pytest.mark.parametrize(
    ("name", "encoding", "before", "after"),
    [
        ("t.csv", "cp1252", "Tier;über 1,5 m;fliegt\r\nBär;x;\r\nHai;X;\r\nAmsel;;x\r\n", "Tier;über 1,5 m;fliegt;a, b\r\nBär;x;x;\r\nAmsel;;x;\r\nLöwe;;;\r\n"),
        ("t.csv", "utf-8-sig", 'Kurs 3\n\n"","groß","fliegt"\n"Bär",1,0\n"Hai",1,0', 'Kurs 3\n\n"","groß","fliegt","a, b"\n"Bär",1,1,0\n"Löwe",0,0,0'),
        ("t.tsv", "utf-16", "\tgroß\tfliegt\nBär\tyes\tno\nHai\tyes\tno\n", "\tgroß\tfliegt\ta, b\nBär\tyes\tyes\tno\nLöwe\tno\tno\tno\n"),
        ("t.cxt", "cp1252", "B\r\nTiere 2\r\n2\r\n2\r\n\r\nBär\r\nHai\r\ngroß\r\nfliegt\r\nx.\r\nx.\r\n", "B\r\nTiere 2\r\n2\r\n3\r\n\r\nBär\r\nLöwe\r\ngroß\r\nfliegt\r\na, b\r\nxx.\r\n...\r\n"),
    ],
)  # fmt: skip
def test_save_changes_only_what_she_changed(name, encoding, before, after):
    Path(name).write_bytes(before.encode(encoding))
    options = {"encoding": encoding} if encoding == "cp1252" else {}
    bench = opened(name, **options)
    act(bench, "save")
    assert Path(name).read_bytes() == before.encode(encoding)
    edit_the_animals(bench)
    assert not act(bench, "save")["scene"]["isUnsaved"]
    assert Path(name).read_bytes() == after.encode(encoding)
    toggle(bench, "Löwe", "fliegt")
    act(bench, "save")
    assert opened(name, **options).context == bench.context


@pytest.mark.parametrize(
    ("content", "options", "new_name", "cause"),
    [
        (b"name,colour\na,red\nb,blue\nc,red\n", {"scale": "auto"}, "d", "raw records"),
        (b"a,b\nb\n", {"frmat": "baskets"}, "d", "more in it than the table"),
        (",groß\nBär,X\n".encode("cp1252"), {"encoding": "cp1252"}, "β", "its encoding has no “β”"),
        (b"p,q\nX,\n,X\n", {}, "named", "cannot hold this table"),
    ],
)
def test_what_a_file_cannot_take_goes_beside_it(content, options, new_name, cause):
    Path("t.csv").write_bytes(content)
    bench = opened("t.csv", **options)
    act(bench, "add object", names=[new_name])
    notice = act(bench, "save")["notice"]
    assert cause in notice and "t.edited.fcad" in notice
    assert Path("t.csv").read_bytes() == content
    again = opened("t.csv", **options)
    assert offers(again) == [("t.edited.fcad", "edited")]
    act(again, "open", name="t.edited.fcad")
    assert again.context == bench.context


def work_on(bench):
    act(bench, "move", intent=["hot"], x=-200, y=50)
    act(bench, "move", intent=["hot"], label="property", x=-60, y=-40)
    assert "message" not in act(bench, "accept", premise=["fizzy"], conclusions=["sweet"])
    act(bench, "choose", settings={"kind": "accepted"})


def shown(bench):
    scene = scene_of(bench)
    places = [(c["intent"], c["x"], c["y"]) for c in scene["diagram"]["concepts"]]
    return (
        places,
        scene["diagram"]["labels"],
        scene["list"]["members"],
        scene["settings"],
        scene["rows"],
    )


@pytest.mark.parametrize("name", ["t.fcad", "t.cxt", "t.xlsx"])
def test_the_arrangement_the_answers_and_the_settings_come_back(name):
    if name == "t.xlsx":
        pytest.importorskip("openpyxl")
    fca_dynamic.example().tofile(name, None)
    bench = opened(name)
    work_on(bench)
    assert bench.is_unsaved
    assert act(bench, "save")["notice"] == f"Saved {name}."
    assert shown(opened(name)) == shown(bench)
    assert sorted(os.listdir()) == [name, f"{name}.workbench.json"][: 1 + (name != "t.fcad")]


def test_they_outlast_a_command_that_edits_the_file():
    fca_dynamic.example().save("t.fcad")
    work_on(bench := opened("t.fcad"))
    act(bench, "save")
    assert main(["add", "t.fcad", "soda", "fizzy"]) == 0
    places, _, accepted, *_ = shown(opened("t.fcad"))
    assert (shown(bench)[0][1] in places, len(accepted)) == (True, 1)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_file_of_an_earlier_release_opens_and_keeps_its_views(version):
    Path("t.fcad").write_bytes(
        Path(__file__).parents[1].joinpath("io", f"version{version}.fcad").read_bytes()
    )
    bench = opened("t.fcad")
    act(bench, "add object", names=["new"])
    act(bench, "save")
    saved = fca_dynamic.load("t.fcad")
    assert (saved.objects[-1], len(saved.views)) == ("new", len(bench.context.views)) != ("new", 0)


def test_damaged_notes_are_named():
    fca_dynamic.example().tofile("t.cxt")
    Path("t.cxt.workbench.json").write_text('{"version": 1}')
    assert "cannot be read" in scene_of(opened("t.cxt"))["problem"]


def test_unsaved_work_is_offered_until_it_is_saved_or_discarded():
    fca_dynamic.example().tofile("t.cxt")
    killed = opened("t.cxt")
    work_on(killed)
    act(killed, "add object", names=["water"])
    killed.close()
    bench = opened("t.cxt")
    assert offers(bench) == [("t.unsaved.fcad", "unsaved")]
    act(bench, "restore", name="t.unsaved.fcad")
    assert (shown(bench), bench.is_unsaved) == (shown(killed), True)
    act(bench, "save")
    assert (fca_dynamic.load("t.cxt").objects[-1], scene_of(bench)["file"]["offers"]) == (
        "water",
        [],
    )
    toggle(bench, "water", "hot")
    (name, *_), recent = act(bench, "new")["scene"]["file"]["offers"]
    assert act(bench, "discard", name=name)["scene"]["file"]["offers"] == [recent]


def test_saving_refuses_a_file_that_changed(drinks):
    drinks.tofile("t.csv", "csv")
    bench = opened("t.csv")
    fca_dynamic.example().tofile("t.csv", "csv")
    assert "has changed on disk" in act(bench, "save")["message"]
    assert fca_dynamic.load("t.csv") == fca_dynamic.example()


def test_the_page_has_no_other_way_into_the_disk(tmp_path, drinks):
    os.mkdir("inner")
    drinks.tofile("secret.cxt")
    bench = Workbench(*files.blank(str(tmp_path / "inner")))
    content = base64.b64encode(b";p\r\nu;x\r\n").decode()
    act(bench, "open", name="../secret.csv", content=content)
    for name in "../out.cxt", str(tmp_path / "out.cxt"), "..\\out.cxt", ".hidden.cxt", "run.py", "":
        assert "message" in act(bench, "save", name=name)
    for action in "open", "restore", "discard":
        assert "message" in act(bench, action, name="../secret.cxt")
    assert act(bench, "save")["proposal"] == "untitled.csv"
    Path("inner/t.csv").write_text("other")
    assert act(bench, "save", name="t.csv")["exists"]
    act(bench, "save", name="t.csv", replace=True)
    assert Path("inner/t.csv").read_bytes() == b";p\r\nu;x\r\n"
    assert sorted(os.listdir()) == ["inner", "secret.cxt"]


def test_a_missing_folder_is_refused_at_the_start(capsys):
    assert main(["edit", "--no-browser", "Kurs/neu.cxt"]) == 1
    assert "no folder Kurs" in capsys.readouterr().err


@pytest.mark.parametrize("other", ["t.csv", "t.cxt", "k/t.csv"])
def test_restored_work_replaces_no_other_content(other, drinks):
    os.mkdir("k")
    fca_dynamic.example().tofile("t.csv", None)
    act(killed := opened("t.csv"), "add object", names=["water"])
    killed.close()
    drinks.tofile(other, None)
    bench = Workbench(*files.opened(os.getcwd(), Source.of_file(other), os.path.abspath(other)))
    has_changed = other == "t.csv"
    assert (
        "ask for a name" in act(bench, "restore", name="t.unsaved.fcad")["notice"]
    ) == has_changed
    assert act(bench, "save").get("proposal") == ("t-2.csv" if has_changed else None)
    assert (bench.context.objects[-1], fca_dynamic.load(other)) == ("water", drinks)


def test_restoring_keeps_the_work_that_it_displaces():
    fca_dynamic.example().tofile("t.cxt")
    act(killed := opened("t.cxt"), "add object", names=["yesterday"])
    killed.close()
    act(bench := opened("t.cxt"), "add object", names=["today"])
    ((offer, *_),) = act(bench, "restore", name="t.unsaved.fcad")["scene"]["file"]["offers"]
    assert (bench.context.objects[-1], fca_dynamic.load(offer).objects[-1]) == (
        "yesterday",
        "today",
    )


def test_notes_that_cannot_be_read_outlast_a_save():
    fca_dynamic.example().tofile("t.cxt")
    Path("t.cxt.workbench.json").write_text('{"version": 2}')
    act(opened("t.cxt"), "save")
    assert Path("t.cxt.workbench.unread.json").read_text() == '{"version": 2}'


def test_a_save_can_be_repeated_when_its_notes_could_not_be_written():
    fca_dynamic.example().tofile("t.cxt")
    os.mkdir("t.cxt.workbench.json")
    toggle(bench := opened("t.cxt"), "tea", "milk")
    assert "t.cxt.workbench.json" in act(bench, "save")["message"]
    os.rmdir("t.cxt.workbench.json")
    assert act(bench, "save")["notice"] == "Saved t.cxt."


RENAME_A = {"action": "rename property", "property": "a", "name": "A"}
RENAME_U = {"action": "rename object", "object": "u", "name": "U"}


@pytest.mark.parametrize(
    ("before", "options", "edit", "after"),
    [
        ("n;a;b\nv;x;\nw;x;\n\nu;1;0\n", {}, RENAME_U, "n;a;b\nv;x;\nw;x;\n\nU;1;0\n"),
        ("n;a;b\nv;x;X\nu;1;X\n", {}, RENAME_A, "n;A;b\nv;x;X\nu;1;X\n"),
        ("n,a,b\nunit,m,kg\nu,1,0\n", {"note_lines": 1}, {"action": "add property", "names": ["c"]}, "n,a,b,c\nunit,m,kg,\nu,1,0,0\n"),
        ("n,a,b\nunit,m,kg\nu,1,0\n", {"note_lines": 1}, RENAME_A, None),
        ("n,a,b\nu,1,0,rare\nv,0,1\n", {"notes": True}, RENAME_U, None),
        ("n,a,b\nu,1,0\nTotal,2,7\n", {"footer_lines": 1}, {"action": "remove property", "property": "a"}, None),
    ],
)  # fmt: skip
def test_marks_notes_and_footers_stay_with_their_names(before, options, edit, after):
    Path("t.csv").write_bytes(before.encode())
    act(bench := opened("t.csv", **options), **edit)
    assert ("t.edited.fcad" in act(bench, "save")["notice"]) == (after is None)
    assert Path("t.csv").read_bytes().decode() == (after or before)


@pytest.mark.parametrize("name", ["t.csv", "t.fcad"])
@pytest.mark.parametrize("seed", range(3))
def test_every_step_is_restored(name, seed):
    random_context(6, 5, 0.5, seed=seed).tofile(name, None)
    random, killed = Random(seed), opened(name)
    for step in range(20):
        edit_at_random(killed, random, step)
    change(killed, "undo")
    killed.close()
    bench = opened(name)
    assert "message" not in change(bench, "restore", name="t.unsaved.fcad")
    for action in ["redo"] * 3 + ["undo"] * 22:
        assert change(bench, action) == change(killed, action)
        assert (bench.context, bench.is_unsaved) == (killed.context, killed.is_unsaved)


def test_restored_work_does_not_replace_raw_records():
    Path("t.csv").write_bytes(records := b"name,colour\na,red\nb,blue\nc,red\n")
    act(killed := opened("t.csv", scale="auto"), "remove object", object="b")
    assert b"a,red" not in Path(killed.close()).read_bytes()
    bench = Workbench(*files.blank(os.getcwd()))
    act(bench, "restore", name="t.unsaved.fcad")
    assert "raw records" in act(bench, "save")["notice"]
    assert Path("t.csv").read_bytes() == records
    act(bench, "undo")
    assert bench.context.scaling.columns == fca_dynamic.load("t.csv", scale="auto").scaling.columns


def test_work_that_cannot_be_kept_on_disk_is_not_left():
    os.mkdir("gone")
    bench = Workbench(*files.blank(os.path.abspath("gone")))
    os.rmdir("gone")
    assert act(bench, "add property", names=["p"])["scene"]["isInDanger"]
    assert "Save it first" in act(bench, "new")["message"]
    os.mkdir("gone")
    assert not act(bench, "new")["scene"]["isInDanger"]
    assert fca_dynamic.load("gone/untitled.unsaved.fcad").properties == ("p",)


def test_unsaved_work_without_a_history_is_restored_and_cannot_be_undone():
    (example := fca_dynamic.example()).tofile("t.cxt")
    notes = json.dumps(notes_of(opened("t.cxt").document) | {"origin": "0" * 64})
    example.add_object("water")
    save_with_notes(revision_of(example), notes, "t.unsaved.fcad", None)
    scene = act(bench := opened("t.cxt"), "restore", name="t.unsaved.fcad")["scene"]
    assert (bench.context, scene["canUndo"], scene["isUnsaved"]) == (example, False, True)


@pytest.mark.parametrize(
    "content",
    [b"a -> b\nb -> c\n", b"<html><table></table>", b"a;b\n\xe4;x\n", b"n,a\nu,red\nv,4\n"],
)
def test_an_obstacle_is_told_without_code(content):
    obstacle = preview_of("my_file.txt", content, {})["obstacle"]
    assert obstacle and not re.search(r"\w[=_.]\w|=|--", obstacle)


def test_every_option_of_a_reader_is_a_question_in_plain_words():
    questions = preview_of("t.csv", b"a;b\n\xe4;x\n", {})["questions"]
    only_for_programs = {"names", "objects", "missing"}
    assert {one["key"] for one in questions} >= GRID_OPTIONS - only_for_programs | {
        *baskets.OPTIONS
    }


def left_unsaved(name, **options):
    act(bench := opened(name, **options), "add object", names=["water"])
    return bench.close()


@pytest.mark.parametrize("is_restored", [True, False])
def test_save_keeps_answers_that_were_saved_meanwhile(is_restored):
    fca_dynamic.example().tofile("t.cxt")
    left_unsaved("t.cxt")
    bench = opened("t.cxt")
    act(other := opened("t.cxt"), "accept", premise=["fizzy"], conclusions=["sweet"])
    act(other, "save")
    if is_restored:
        act(bench, "restore", name="t.unsaved.fcad")
    assert act(bench, "save")["proposal"] == "t-2.cxt"
    assert opened("t.cxt").document.accepted == ((("fizzy",), ("sweet",)),)


@needs_linux
@pytest.mark.parametrize("mode", [0o600, 0o640])
def test_restored_work_is_saved_as_private_as_its_table(mode, drinks):
    fca_dynamic.example().tofile("t.cxt")
    os.chmod("t.cxt", mode)
    left_unsaved("t.cxt")
    drinks.tofile("t.cxt")
    act(bench := opened("t.cxt"), "restore", name="t.unsaved.fcad")
    act(bench, "save", name="u.cxt")
    assert [path.stat().st_mode & 0o777 for path in Path().glob("u.*")] == [mode] * 2


@pytest.mark.parametrize("name", ["t.cxt", "t.fcad"])
def test_notes_that_cannot_be_read_outlast_restore_and_a_failed_save(name):
    if name == "t.cxt":
        fca_dynamic.example().tofile(name)
        Path("t.cxt.workbench.json").write_text('{"version": 2}')
    else:
        save_with_notes(revision_of(fca_dynamic.example()), '{"version": 2}', name, None)
    left_unsaved(name)
    act(bench := opened(name), "restore", name="t.unsaved.fcad")
    os.mkdir("u.cxt")
    assert "message" in act(bench, "save", name="u.cxt", replace=True)
    act(bench, "save")
    assert Path(f"{name}.workbench.unread.json").read_text() == '{"version": 2}'


def test_unsaved_work_that_is_opened_as_a_file_is_restored_and_in_use():
    fca_dynamic.example().tofile("t.cxt")
    bench = opened(os.path.basename(left_unsaved("t.cxt")))
    assert "message" in act(opened("t.cxt"), "discard", name="t.unsaved.fcad")
    assert act(bench, "save")["notice"] == "Saved t.cxt."
    assert fca_dynamic.load("t.cxt").objects[-1] == "water"


def test_unsaved_work_that_is_opened_while_in_use_outlasts_its_file():
    fca_dynamic.example().tofile("t.cxt")
    act(first := opened("t.cxt"), "add object", names=["water"])
    second = opened("t.unsaved.fcad")
    first.close()
    act(opened("t.cxt"), "discard", name="t.unsaved.fcad")
    assert fca_dynamic.load(second.close()).objects[-1] == "water"


@pytest.mark.parametrize("has_later_notes", [False, True])
def test_work_with_only_a_checksum_finds_its_file(has_later_notes):
    Path("t.csv").write_bytes(content := "n;a;b\nBär;x;\nHai;;x\n".encode("cp1252"))
    fca_dynamic.example().tofile("t.cxt")
    toggle(old := opened("t.csv", encoding="cp1252"), "Hai", "a")
    notes = json.dumps(notes_of(old.document) | {"origin": hashlib.sha256(content).hexdigest()})
    save_with_notes(revision_of(old.context), notes, old.close(), None)
    os.utime("t.unsaved.fcad", (0, 0))
    if has_later_notes:
        Path("t.csv.workbench.json").write_text("{}")
    bench = Workbench(*files.blank(os.getcwd()))
    assert act(bench, "restore", name="t.unsaved.fcad")["scene"]["isUnsaved"]
    if proposal := act(bench, "save").get("proposal"):
        act(bench, "save", name=proposal)
    saved = Path("t-2.csv" if has_later_notes else "t.csv")
    assert saved.read_bytes() == content.replace(b"Hai;", b"Hai;x")


def test_work_in_two_folders_has_two_offers_with_their_times():
    os.mkdir("k")
    for seconds, name in enumerate(["t.cxt", "k/t.cxt"]):
        fca_dynamic.example().tofile(name)
        bench = Workbench(*files.opened(os.getcwd(), Source.of_file(name), os.path.abspath(name)))
        act(bench, "add object", names=["water"])
        os.utime(inner := bench.close(), (seconds, seconds))
    bench = Workbench(*files.opened(os.getcwd(), Source.of_file(name), os.path.abspath(name)))
    wanted = [[inner, "unsaved", 1], ["t.unsaved.fcad", "unsaved", 0]]
    assert scene_of(bench)["file"]["offers"] == wanted
    for _ in range(2):
        act(bench, "discard", name=inner)
    assert (os.path.exists(inner), os.path.exists("t.unsaved.fcad")) == (False, True)


def test_a_change_reaches_no_table_that_was_opened_meanwhile():
    fca_dynamic.example().tofile("t.cxt")
    bench = opened("t.cxt")
    late = {"action": "add property", "names": ["p"], "opening": scene_of(bench)["opening"]}
    changes = [{"action": "new", "id": "1"}, late | {"id": "2"}]
    _, reply = bench.answer({"action": "change", "changes": changes})["replies"]
    assert "opened meanwhile" in reply["message"] == act(bench, **late)["message"]
    assert bench.document.is_blank


def test_nothing_is_written_after_the_end():
    fca_dynamic.example().tofile("t.cxt")
    change(bench := opened("t.cxt"), "add object", names=["water"])
    bench.close()
    assert act(bench, "add object", names=["late"])["scene"]["isInDanger"]
    assert sorted(os.listdir()) == ["t.cxt", "t.unsaved.fcad"]


def test_a_setting_is_no_unsaved_work():
    fca_dynamic.example().tofile("t.cxt")
    act(bench := opened("t.cxt"), "move", intent=["hot"], x=-200, y=50)
    assert bench.is_unsaved
    act(bench, "save")
    for settings in {"kind": "rules"}, {"introducers": True}, {"diagram_support": 2}:
        assert not act(bench, "choose", settings=settings)["scene"]["isUnsaved"]
    assert (act(bench, "undo")["scene"]["isUnsaved"], bench.close()) == (False, None)


def test_stored_notes_derive_nothing_from_a_refuted_implication():
    Path("t.csv").write_text("n,a,b,c\nu,x,x,x\nv,,x,x\nw,,,\n")
    act(bench := opened("t.csv"), "accept", premise=["a"], conclusions=["b"])
    act(bench, "accept", premise=["b"], conclusions=["c"])
    toggle(bench, "u", "b")
    act(bench, "save")
    Path("t.csv").write_text("n,a,c\nu,x,x\nv,,x\nw,,\n")
    assert opened("t.csv").document.accepted == ()


def with_her_words():
    sheet = b"Tier;a;b\nHai;FALSCH;WAHR\nEmu;WAHR;WAHR\n"
    file = {"name": "t.csv", "content": base64.b64encode(sheet).decode()}
    bench = Workbench(*files.blank(os.getcwd()))
    questions = act(bench, "preview", **file, answers={})["preview"]["questions"]
    (words, first), *_ = next(one["answers"] for one in questions if one["key"] == "scale")
    assert words == "Crosses where it says WAHR"
    act(bench, "open", **file, answers={"scale": first})
    return bench


def test_her_words_for_a_cross_are_remembered():
    bench = with_her_words()
    act(bench, "paste", text="Wal\tFALSCH\tWAHR\n", new="object")
    act(bench, "paste", text="WAHR\tFALSCH\n", object="Hai", property="a")
    act(bench, "save", name="t.fcad")
    act(bench := opened("t.fcad"), "paste", text="Tier,b,c\nWAHR,FALSCH,WAHR\n", new="object")
    rows = {name: "".join(bench.context.intension([name])) for name in bench.context.objects}
    assert rows == {"Hai": "a", "Emu": "ab", "Wal": "b", "WAHR": "c"}


def test_a_plain_copy_keeps_the_delimiter_and_says_what_it_does_not_keep():
    assert "not kept" in act(with_her_words(), "save", name="u.csv")["notice"]
    assert Path("u.csv").read_text().splitlines()[1:] == ["Hai;;X", "Emu;X;X"]
    Path("t.csv").write_bytes(";süß\nFeige;x\n".encode("cp1252"))
    bench = opened("t.csv", encoding="cp1252")
    assert "not kept" not in act(bench, "save", name="v.csv")["notice"]
    act(bench, "add object", names=["Şeftali"])
    assert "UTF-8" in act(bench, "save", name="w.csv")["notice"]
    assert Path("w.csv").read_text("utf-8-sig").splitlines() == [";süß", "Feige;X", "Şeftali;"]
