"""Imports point down the layers, and only one module knows a private name of concepts."""

import ast
from pathlib import Path

import concepts

import fca_dynamic

PACKAGE = Path(fca_dynamic.__file__).parent
LAYERS = [  # from the top; docs/contributing.md explains them
    "__main__ __init__",
    "aliases cli",
    "workbench",
    "context",
    "views",
    "io",
    "live display",
    "scaling",
    "model",
    "algorithms",
    "kernel",
    "caching collector errors _version",
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer.split()}


def modules():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        yield parts, ast.parse(path.read_text(encoding="utf-8"))


def imported(parts, tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert getattr(node, "level", 0) or "fca_dynamic" not in ast.unparse(node)
        if isinstance(node, ast.ImportFrom) and node.level == len(parts):
            yield from [node.module.split(".")[0]] if node.module else (a.name for a in node.names)


def test_imports_point_down():
    edges = {(parts, target) for parts, tree in modules() for target in imported(parts, tree)}
    upward = {(".".join(a), b) for a, b in edges if a[0] != b and DEPTH[a[0]] >= DEPTH[b]}
    for_tocontext_and_context = {("views.basis.basis", "context"), ("views.rules.rules", "context")}
    for_a_type_hint = {("model.table", "scaling"), ("model.data", "scaling")}
    assert upward == for_tocontext_and_context | for_a_type_hint


def test_the_workbench_uses_no_private_name_of_another_layer():
    trees = [tree for parts, tree in modules() if parts[0] == "workbench"]
    used = {
        ast.unparse(node)
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and node.attr[0] == "_" != node.attr[1]
        if node.attr not in ("_asdict", "_fields", "_replace")  # of named tuples
    }
    assert {name for name in used if not name.startswith(("self._", "Workbench._"))} == set()


def test_only_public_names_of_concepts():
    plain = concepts.make_context(concepts.EXAMPLE)
    things = plain, plain.lattice, plain.lattice.infimum
    private = {name for thing in things for name in dir(thing) if name[0] == "_" != name[1]}
    trees = [tree for _, tree in modules()]
    used = {n.attr for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Attribute)}
    own = {n.name for tree in trees for n in ast.walk(tree) if isinstance(n, ast.FunctionDef)}
    assert private
    assert used & private <= own
