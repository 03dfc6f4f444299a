"""Fixtures, and settings that make every run of the tests the same."""

import os
import shutil
import signal

import hypothesis
import pytest

import compiler_cache

compiler_cache.put_on_path()
pytest.register_assert_rewrite("support", "browser_support")

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None,
                                     max_examples=50,
                                     suppress_health_check=[hypothesis.HealthCheck.too_slow])
hypothesis.settings.load_profile("seeded")

for variable in "COLUMNS", "NO_COLOR", "FAULTLINE_DEBUG":
    os.environ.pop(variable, None)

# A background job starts out ignoring these, and would pass that on to the commands under test.
signal.signal(signal.SIGINT, signal.default_int_handler)
for number in signal.SIGHUP, signal.SIGQUIT:
    signal.signal(number, signal.SIG_DFL)


# `make test` gives each worker a whole file at a time, these first and in this order. One of them,
# begun late, would leave the other workers idle at the end. `labs` comes late enough to use the
# handouts that `marks` makes.
SLOWEST_FILES = [f"test_{name}.py" for name in """marks web web_use manual grade web_terminal film
                 web_practice true_figures exact stress gdb demos lab_file linux_parity running_out
                 watch labs handout extensions report course_programs kernel_cases start
                 host_limits host_files host_toolchains busybox gdb_session grade_host""".split()]


def pytest_collection_modifyitems(items):
    places = {name: place for place, name in enumerate(SLOWEST_FILES)}
    items.sort(key=lambda item: places.get(item.path.name, len(places)))


@pytest.fixture
def tmp_path(tmp_path, request):
    """It is kept only if the test fails. Many hold a built tree, which is slow to delete once it
    has reached the disk."""
    failures = request.session.testsfailed
    yield tmp_path
    if request.session.testsfailed == failures:
        shutil.rmtree(tmp_path, ignore_errors=True)


@pytest.fixture
def tree(tmp_path):
    """A copy of the source that a test may change, in a path that is awkward on purpose."""
    from support import copy_tree

    return copy_tree(tmp_path / "my copy, v2")


# Chromium would prepare for a long visit: it would optimise the emulator's code after each boot,
# keep old pages, and start spare processes.
THRIFTY_BROWSER = [
    "--js-flags=--no-wasm-tier-up --no-wasm-dynamic-tiering",
    "--disable-features=BackForwardCache,RenderDocument,SpareRendererForSitePerProcess,"
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup"]


@pytest.fixture(scope="module")
def driver():
    """Headless Chromium."""
    import browser
    from launcher.errors import ToolError
    from launcher.host import packages

    try:
        for name in "selenium", "chromium", "chromedriver":
            packages.require(name)
    except ToolError as error:
        pytest.skip(str(error))  # some systems have no package for Chromium
    with browser.chromium(*THRIFTY_BROWSER) as started:
        started.get("about:blank")
        started.get_log("performance")
        yield started


@pytest.fixture
def student(driver):
    """At the web page."""
    from browser_support import WEB_PAGE, Student
    from support import built

    with Student(driver, built(WEB_PAGE)) as someone:
        yield someone


@pytest.fixture(scope="session", autouse=True)
def shared_folder(tmp_path_factory):
    """One for this run of the tests, which all its workers know."""
    own = tmp_path_factory.getbasetemp()
    is_worker = "PYTEST_XDIST_WORKER" in os.environ
    os.environ["FAULTLINE_TESTS_SHARE"] = str(own.parent if is_worker else own)
