"""A short soak, and proof that the soak can fail. `make soak` runs the long one."""

import pytest

import soak

CLEAN = {"notes": [], "stderr": "", "stdout": "all correct", "exit_status": 0,
         "processes": [{"exit_status": 0}]}
KILLED = {**CLEAN, "notes": ["sort (process 1) ended: out of memory"], "exit_status": 137,
          "processes": [{"exit_status": 137}]}


@pytest.mark.parametrize("number", range(1, 21))
def test_a_combination(number):
    counts, failure = soak.attempt(number, effort=200)
    assert not failure and counts["faults"] > 0


@pytest.mark.parametrize("answer, may_run_out, complaint", [
    (KILLED, False, "enough for every page"),
    ({**KILLED, "stderr": "sort: wrong contents at 08049000"}, True, "wrong contents"),
    ({**CLEAN, "notes": ["the page cannot be read from the swap disk"]}, True, "page was lost"),
    ({**CLEAN, "processes": [{"exit_status": 139}]}, True, "ended with [139]"),
    ({**CLEAN, "stdout": ""}, True, "did not report"),
    ({**CLEAN, "stdout": "a write found no room\nall correct"}, False, "enough for every page"),
    ({**CLEAN, "stdout": "no room, and then 90 more pages did"}, True, "room for 90 more"),
])
def test_what_counts_as_a_failure(answer, may_run_out, complaint):
    assert complaint in soak.fault_in(answer, soak.Combination([], may_run_out, False))


def test_only_a_hog_may_be_killed_when_the_others_fit():
    with_hogs = soak.Combination([], False, False, has_hogs=True)
    assert "only hogs" in soak.fault_in(KILLED, with_hogs)
    assert soak.fault_in({**KILLED, "exit_status": 0}, with_hogs) is None


def test_a_time_out_is_a_failure_with_its_command(monkeypatch):
    monkeypatch.setattr(soak, "TIMEOUT", 0.01)
    _, failure = soak.attempt(1, effort=100_000)
    assert failure.startswith("tools/faultline run --json --timeout 0.01 ")
    assert "timed out" in failure
