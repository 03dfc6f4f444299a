"""The cases of user/tests/ that Linux cannot run, and what the kernel says as it ends a program."""

import re

import pytest

from guest import boot, succeed
from guest_cases import FAULTLINE_CASES
from host_support import guest_tool
from launcher.guest.swap_disk import SwapDisk
from support import built, execute

MIB = 1 << 20


@pytest.mark.parametrize("case", FAULTLINE_CASES, ids=str)
def test_case(case):
    run = boot(f"{case.program} {case.name}", frames=64,
               swap=SwapDisk((2 if case.program == "exhaust" else 256) * MIB))
    assert (run.exit_status, run.stdout.decode()) == (case.status, case.stdout), run.stderr


def test_a_fork_bomb_fills_the_process_table():
    run = succeed("exhaust fork_bomb", frames=4096)
    assert len(run.processes) > 1500  # three times 511 children, and none was killed
    assert {process.exit_status for process in run.processes} == {0}


@pytest.mark.parametrize("case, address, why", [
    ("null", "read address 0x00000000", "a null pointer"),
    ("write_text", "write address 0x0804", "the page is read-only"),
    ("read_kernel", "read address 0xc", "that is kernel memory"),
    ("stack_overflow", "write address 0xbf7f", "the stack has outgrown its 8 MiB"),
    ("past_mapping", "write address 0xbf7", "nothing is mapped there"),
    ("use_after_unmap", "read address 0x", "nothing is mapped there"),
])
def test_a_bad_access_is_explained_and_the_kernel_lives(case, address, why):
    run = boot(f"together crash {case} + sort 20")
    assert [process.exit_status for process in run.processes] == [139, 139, 0]
    [note] = run.notes
    assert address in note and why in note
    instruction = re.search(r"at instruction (0x\w+)", note)[1]
    place = execute(guest_tool("addr2line"), "-e", built("build/user/crash"), instruction).stdout
    assert "user/tests/crash.c" in place


@pytest.mark.parametrize("options", [{}, {"tuned": True}, {"sets": ["scope=local"]}], ids=str)
def test_a_full_swap_disk_ends_the_hog_alone(options):
    run = boot("together sequential 16M + sort 8", frames=32, swap=SwapDisk(512 << 10), **options)
    assert [process.exit_status for process in run.processes] == [137, 137, 0]
    assert "sequential (process 2) ended: out of memory" in run.notes[0]


def test_frames_and_swap_add_up():
    """120 pages fit in neither, but they do in both."""
    run = succeed("sequential 120", frames=64, swap=SwapDisk(64 * 4096))
    assert run.counts["page_outs"] > 120


def test_without_swap_clean_pages_still_go():
    assert "no swap disk" in succeed("sort 8", swap=SwapDisk(0)).notes[0]
    run = boot("sort 32", swap=SwapDisk(0))
    assert (run.exit_status, run.counts["page_outs"]) == (137, 0)
    assert run.counts["replacements"] > 0


@pytest.mark.parametrize("case, policy, answers", [
    ("once", "clock", [1]),
    ("random", "clock", [4096]),
    ("append", "clock", [1]),
    ("age", "working-set", [60]),
    ("killed", "clock", range(256, 1000)),  # of the buffer's 4,096 pages
    ("pipe-hog", "clock", [4096]),
])
def test_a_corner_that_glibc_programs_reach(case, policy, answers):
    run = succeed([built("build/linux/corners"), case], policy=policy, frames=256)
    assert int(run.stdout) in answers and not run.unknown_calls


def test_random_bytes_follow_the_seed():
    first, again, other = (int(succeed([built("build/linux/corners"), "urandom"], seed=seed).stdout)
                           for seed in (1, 1, 2))
    assert 0 < first == again != other


def test_zero_ahead_saves_faults_in_order_and_guesses_little_at_random():
    plain, ahead = (succeed("sequential 500 1", frames=1024, sets=[f"zero-ahead={pages}"]).counts
                    for pages in (0, 15))
    assert ahead["zero_fills"] + ahead["zeroed_ahead"] == plain["zero_fills"] > 10 * ahead["faults"]
    assert succeed("random 500 300", frames=1024, sets=["zero-ahead=15"]).counts["zeroed_ahead"] < 9
