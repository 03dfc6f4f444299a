"""Fixtures, and settings that make every run of the tests the same."""

import os
import signal

import hypothesis
import pytest

import compiler_cache

compiler_cache.put_on_path()
pytest.register_assert_rewrite("support")

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None,
                                     suppress_health_check=[hypothesis.HealthCheck.too_slow])
hypothesis.settings.load_profile("seeded")

for variable in "COLUMNS", "NO_COLOR", "FAULTLINE_DEBUG":
    os.environ.pop(variable, None)

# A background job starts out ignoring these, and would pass that on to the commands under test.
signal.signal(signal.SIGINT, signal.default_int_handler)
for number in signal.SIGHUP, signal.SIGQUIT:
    signal.signal(number, signal.SIG_DFL)


@pytest.fixture
def tree(tmp_path):
    """A copy of the source that a test may change, in a path that is awkward on purpose."""
    from support import copy_tree

    return copy_tree(tmp_path / "my copy, v2")


@pytest.fixture(scope="session", autouse=True)
def shared_folder(tmp_path_factory):
    """One for this run of the tests, which all its workers know."""
    own = tmp_path_factory.getbasetemp()
    is_worker = "PYTEST_XDIST_WORKER" in os.environ
    os.environ["FAULTLINE_TESTS_SHARE"] = str(own.parent if is_worker else own)
