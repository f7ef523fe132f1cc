"""A pytest plugin that puts our Context in place of concepts' own, to run concepts' tests.

.ci/run downloads those tests and runs them with `-p tests.upstream`.
"""

import types

import concepts
import concepts.contexts

import fca_dynamic
from fca_dynamic import compatibility


def pytest_configure():
    plain = types.SimpleNamespace(Context=concepts.Context, Definition=concepts.Definition)
    compatibility.concepts = plain  # for the snapshots
    concepts.Context = concepts.contexts.Context = fca_dynamic.Context
    concepts.make_context = fca_dynamic.make_context


def pytest_runtest_call(item):
    assert getattr(item.module, "Context", fca_dynamic.Context) is fca_dynamic.Context
    assert (
        type(item.funcargs.get("context", concepts.make_context(concepts.EXAMPLE)))
        is fca_dynamic.Context
    )
