"""A swap disk that fails, or stops answering."""

import pytest

from guest import boot, succeed
from launcher.guest.swap_disk import EVERY_SLOT, Defect, SwapDisk
from support import faultline, json_of


def failing(operation, *slots, once=False):
    return SwapDisk(defects=[Defect(operation, slot, once) for slot in slots or [EVERY_SLOT]])


def statuses(run):
    return [process.exit_status for process in run.processes]


@pytest.mark.parametrize("options", [{}, {"tuned": True, "frames": 64}, {"policy": "wsclock"}],
                         ids=str)
def test_a_failed_write_keeps_the_page_and_retires_the_slot(options):
    run = succeed("sequential 100", swap=failing("write", 3, 20, 21), **options)
    assert run.counts["slots_retired"] == 3 <= run.counts["disk_errors"] <= 6


def test_a_disk_that_fails_every_write_is_a_full_one():
    run = boot("together sequential 100 + sort 2", swap=failing("write"))
    assert statuses(run) == [137, 137, 0]
    assert "nothing more is written to swap" in run.notes[0]


def test_a_failed_read_is_retried():
    run = succeed("sequential 100", swap=failing("read", 10, once=True))
    assert (run.counts["disk_errors"], run.counts["slots_retired"]) == (1, 0)


@pytest.mark.parametrize("tuned", [False, True])
def test_a_lost_page_ends_only_its_owner(tuned):
    """Slot 200 can only be the larger program's: the other never has that many pages."""
    run = boot("together sequential 400 + hello", frames=64, tuned=tuned,
               swap=failing("read", 200))
    assert statuses(run) == [135, 135, 0]
    [note] = run.notes
    assert "cannot be read from the swap disk" in note and run.counts["slots_retired"] == 1


def test_a_lost_page_ends_every_owner():
    """The parent's one swapped-out page is read by its four children, and not by itself."""
    run = boot("counts one_read_for_all", frames=64, swap=failing("read", 1))
    assert statuses(run) == [1, 135, 135, 135, 135]
    assert run.counts["disk_errors"] == 3  # they share one read, and its retries


@pytest.mark.parametrize("realtime", [False, True])
def test_a_disk_that_stops_answering(realtime):
    run = boot("together sequential 100 + hello", sets=["disk-timeout=1"], realtime=realtime,
               swap=SwapDisk(options=",throttling.bps-write=1"))
    *large, small = statuses(run)
    assert small == 0 and set(large) <= {135, 137}  # in real time, chance decides which
    assert realtime or large == [135, 137]  # the parent's pages had reached the disk
    assert "the swap disk has not answered for 1 s" in run.notes[0]


def test_the_flags():
    job = "--frames", 16, "sequential", 100
    assert json_of("run", "--fail-writes", "3, 20", "--fail-writes=9", *job)["slots_retired"] == 3
    unreadable = faultline("run", "--fail-reads", "ALL", *job)
    assert unreadable.returncode == 135 and "cannot be read from the swap" in unreadable.stderr
