"""The same command gives the same counts: under load, and with either kind of R and M."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from guest import pick, succeed
from support import built, json_of

WORKLOAD = "together stress 3 300 + sequential 30 + hotcold 40 500"


@pytest.mark.parametrize("flags", ["--policy aging", "--policy wsclock", "--policy clock --tuned"])
def test_four_runs_at_once(flags):
    def run(_):
        return json_of("run", "--frames", 32, *flags.split(), *WORKLOAD.split())

    with ThreadPoolExecutor(4) as threads:
        first, *others = threads.map(run, range(4))
    assert first["page_ins"] > 300 and first["cow_copies"] > 0 and len(first["processes"]) > 4
    assert others == [first] * 3


def test_the_checker_takes_no_virtual_time():
    checked, unchecked = (succeed(WORKLOAD, policy="aging", check=on) for on in (True, False))
    assert checked.counts == unchecked.counts


def test_the_seed_changes_the_schedule():
    assert len({succeed(WORKLOAD, seed=seed).counts["faults"] for seed in (1, 2, 3)}) > 1


def test_time_is_instructions_and_disk_requests():
    counts = succeed("sort 32", sets=["memory-ns=70", "disk-us=300"]).counts
    requests = counts["disk_reads"] + counts["disk_writes"]
    assert counts["cpu_ns"] == 70 * counts["references"]
    assert counts["elapsed_ns"] == counts["cpu_ns"] + 300_000 * requests


def test_references_do_not_depend_on_paging():
    runs = [succeed("hotcold 24 3000", policy=policy, frames=frames)
            for policy, frames in (("clock", 256), ("clock", 8), ("lru", 8), ("sieve", 8))]
    assert len({run.counts["references"] for run in runs}) == 1


@pytest.mark.parametrize("policy", ["clock", "enhanced-clock", "aging", "nru", "wsclock", "lru"])
def test_software_bits_choose_the_same_victims(policy):
    """For a program, the kernel's record of every fault, victim and write is compared."""
    (hard, hard_events), (soft, soft_events) = (
        events_of(WORKLOAD, policy=policy, frames=32, sets=[f"soft-bits={bit}"]) for bit in (0, 1))
    assert soft_events == hard_events and hard_events.count(b"evict") > 500
    assert soft["soft_faults"] > hard["soft_faults"]
    assert pick(soft, "faults", "page_outs") == pick(hard, "faults", "page_outs")


def events_of(command, **options):
    events = bytearray()
    return succeed(command, events=events.extend, **options).counts, events


@pytest.mark.parametrize("policy", ["enhanced-clock", "aging", "sieve"])
def test_software_bits_for_a_string(policy):
    string = "1 2w 3 1w 4 2 5w 1 2 3w | 4 1 5 5w 2 6 1 3 4w 2"
    hard, soft = (json_of("refs", "--steps", "--policy", policy, f"--set=soft-bits={bit}", string)
                  for bit in (0, 1))
    keys = "steps", "resident", "page_outs"
    assert pick(soft, *keys) == pick(hard, *keys)
    assert soft["soft_faults"] > hard["soft_faults"] == 0


def test_a_timer_of_running_time_does_not_depend_on_the_kernels_own_work():
    counted = {succeed([built("build/linux/habits"), "timer", 1], frames=256, check=check).stdout
               for check in (False, True)}
    assert len(counted) == 1


def test_in_real_time_a_tick_may_take_longer_than_a_tick():
    run = succeed("sequential 15000 2", policy="aging", frames=20000, realtime=True, check=False,
                  sets=["tick-ms=1"], tuned=True)
    assert run.stdout.endswith(b"all correct\n")
