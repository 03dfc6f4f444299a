"""The pager makes progress, and ends a process only when nothing else would do."""

import pytest

from guest import boot, succeed
from launcher.guest.swap_disk import Defect, SwapDisk
from support import built, faultline

PAGE = 4096


def shortage(case, pages, **options):
    return int(succeed([built("build/linux/shortage"), case, pages], **options).stdout)


@pytest.mark.parametrize("policy", ["clock", "second-chance", "wsclock"])
def test_the_daemon_does_not_hide_the_page_just_granted(policy):
    run = succeed("copies 20 hotcold 16 100", policy=policy, tuned=True, sets=["soft-bits=1"])
    assert run.stdout.count(b"all correct") == 20


def test_no_program_can_use_up_the_reserve():
    assert shortage("reserve", 15500, frames=16384, check=False) == 0


@pytest.mark.parametrize("frames", [48, 64])
def test_any_pool_gives_a_victim_before_a_process_is_killed(frames):
    assert shortage("orphan", 64, frames=frames, swap=SwapDisk(0), sets=["scope=local"]) == 2


@pytest.mark.parametrize("options", [{}, {"policy": "lru"}, {"tuned": True}], ids=str)
def test_resident_pages_give_their_slots_back(options):
    assert shortage("loop", 230, frames=128, swap=SwapDisk(128 * PAGE), **options) < 100


def test_locked_pages_give_their_slots_back():
    assert shortage("locked", 105, frames=128, swap=SwapDisk(64 * PAGE)) == 165


def test_a_failed_cluster_retires_only_its_bad_slots():
    bad = [Defect("write", slot) for slot in range(5, 200, 35)]
    run = succeed("sequential 470 2", frames=256, tuned=True, swap=SwapDisk(256 * PAGE, bad))
    assert run.counts["slots_retired"] == len(bad)


def test_a_program_that_cannot_fit_is_still_ended():
    run = boot("sequential 140", frames=64, swap=SwapDisk(64 * PAGE))
    assert run.exit_status == 137 and "out of memory" in run.notes[0]


def test_many_large_local_pools_fit():
    run = succeed("copies 40 worker 2 1 1000", policy="lru-matrix", frames=4096,
                  sets=["scope=local"], check=False)
    assert run.stdout.count(b"all correct") == 40


def test_the_limit_on_local_pools_is_stated():
    """Each of these pools takes 2 MiB, so the kernel's memory ends before its process table."""
    done = faultline("run", "--policy", "lru-matrix", "--frames", 4096, "--set", "scope=local",
                     built("build/linux/costs"), "exit", 511)
    assert done.returncode == 1 and "each process needs 2" in done.stderr


def bears(case, number, **options):
    return succeed([built("build/linux/pressure"), case, number], **options).stdout == b"1\n"


def test_an_offset_as_high_as_the_kernels_addresses():
    assert bears("far", 3072, frames=2048)


@pytest.mark.parametrize("policy", ["clock", "mru", "lfu"])
def test_a_timer_cannot_stop_all_progress(policy):
    assert bears("timer", 10000, policy=policy, frames=8)


@pytest.mark.parametrize("is_mapped", [0, 1])
def test_a_nameless_file_counts_against_its_process(is_mapped):
    assert bears("nameless", is_mapped, frames=32, swap=SwapDisk(512 * PAGE))


def test_clean_pages_make_room_for_a_file():
    assert bears("clean", 128, frames=128, swap=SwapDisk(0))


@pytest.mark.parametrize("way", range(3), ids=["sparse files", "shared mappings", "forks"])
def test_memory_is_kept_back_for_page_tables(way):
    assert bears("refusal", way, frames=256, check=False)
