import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from .samples import drinks as make_drinks

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("FCA_EXAMPLES", "100")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("FCA_DATA"):
        pytest.skip("FCA_DATA does not name the folder of public data")
    return Path(os.environ["FCA_DATA"]).resolve()


@pytest.fixture
def drinks():
    return make_drinks()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has everything installed, so there a skip is a test that went missing."""
    report = yield
    if report.skipped and os.environ.get("FCA_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report
