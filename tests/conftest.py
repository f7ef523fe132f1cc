import os
import re
import shutil
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from fca_dynamic.algorithms.routes import asking_for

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

# Hypothesis also draws the literals of whatever local modules have been imported so far, and has no
# setting against it. A test would get other examples alone than among the others.
providers.is_local_module_file = lambda path: False


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("FCA_DATA"):
        pytest.skip("FCA_DATA does not name the folder of public data")
    return Path(os.environ["FCA_DATA"]).resolve()


@pytest.fixture
def drinks():
    return make_drinks()


LIMITS = Path("/proc/self/limits")
FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"


@pytest.fixture
def browser(request, tmp_path):
    """Chromium, or the browser that an indirect parameter names."""
    webdriver = pytest.importorskip("selenium.webdriver")
    name = getattr(request, "param", "chromium")
    if not (driver := shutil.which({"chromium": "chromedriver", "firefox": "geckodriver"}[name])):
        pytest.skip(f"{name} and its driver are not installed")
    if sys.platform == "linux" and re.search(r"address space +\d", LIMITS.read_text()):
        pytest.skip("a browser reserves more address space than ulimit -v allows")
    with (chromium if name == "chromium" else firefox)(webdriver, driver, tmp_path) as opened:
        width, height = opened.execute_script(
            "return [outerWidth - innerWidth, outerHeight - innerHeight]"
        )
        opened.set_window_size(1366 + width, 768 + height)
        yield opened


def firefox(webdriver, driver, tmp_path):
    options = webdriver.FirefoxOptions()
    options.add_argument("--headless")
    options.binary_location = shutil.which("firefox-esr") or shutil.which("firefox") or ""
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path))
    return webdriver.Firefox(options, webdriver.FirefoxService(driver))


def chromium(webdriver, driver, tmp_path):
    options = webdriver.ChromeOptions()
    sandbox = ["--no-sandbox"] if os.name == "posix" and os.geteuid() == 0 else []
    more = [
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    for flag in FLAGS.split() + more + sandbox:
        options.add_argument(flag)
    options.add_experimental_option("prefs", {"download.default_directory": str(tmp_path)})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has everything installed, so there a skip is a test that went missing."""
    report = yield
    if report.skipped and os.environ.get("FCA_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@pytest.fixture
def take_route():
    """Takes the name of the route that all edits are to take, for the rest of the test."""
    with ExitStack() as stack:
        yield lambda name: stack.enter_context(asking_for(name))
