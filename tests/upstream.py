"""A pytest plugin that puts our Context in place of concepts' own, to run concepts' tests.

.ci/run downloads those tests and runs them with `-p tests.upstream`.
"""

import concepts

import fca_dynamic


def pytest_collection_modifyitems(items):
    concepts.Context, concepts.make_context = fca_dynamic.Context, fca_dynamic.make_context
    for item in items:
        item.module.Context = fca_dynamic.Context


def pytest_runtest_call(item):
    if "context" in item.funcargs:
        assert type(item.funcargs["context"]) is fca_dynamic.Context
