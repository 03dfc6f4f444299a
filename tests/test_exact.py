"""Programs under every policy, and their traces in the simulator."""

import gzip
from itertools import cycle

import pytest

from guest import pick, succeed
from launcher.options import policies
from support import built, faultline, json_of

WORKLOADS = ["sequential 24 2", "random 24 200", "hotcold 24 200", "matrix 110 rows",
             "matrix 110 columns", "sort 9"]
COUNTS = "faults", "replacements", "page_outs"


@pytest.mark.parametrize("policy, workload", zip(policies.names(), cycle(WORKLOADS)))
def test_a_workload_in_eight_frames(policy, workload):
    run = succeed(workload, policy=policy, frames=8)
    assert run.stdout.endswith(b"all correct\n") and run.counts["page_outs"] > 0
    assert not run.counts["departed"]


@pytest.mark.parametrize("policy, case",
                         zip(policies.names(), cycle(["six_pages", "six_pages_parallel"])))
def test_an_instruction_that_spans_six_pages(policy, case):
    succeed(["paging", case], policy=policy, frames=8)


@pytest.mark.parametrize("policy, workload", [
    ("fifo", "sort 12"), ("clock", "matrix 150 columns"), ("lru", "grow"),
    ("opt", "hotcold 40 1000"), ("opt", "grow")])
def test_the_simulator_replays_a_trace_to_the_same_counts(tmp_path, policy, workload):
    trace = tmp_path / "trace"
    workload = [built("build/linux/grow")] if workload == "grow" else workload
    with trace.open("wb") as file:
        traced = succeed(workload, policy=policy, frames=10, trace=file.write).counts
    plain = succeed(workload, policy=policy, frames=10).counts
    simulated = json_of("sim", "--policy", policy, "--frames", 10, "--file", trace)
    assert traced["overrides"] == 0
    assert pick(simulated, *COUNTS) == pick(traced, *COUNTS) == pick(plain, *COUNTS)


def test_no_policy_beats_opt_on_a_program():
    faults = {policy: succeed("hotcold 40 1000", policy=policy, frames=12).counts["faults"]
              for policy in ("opt", "lru", "clock", "lfu", "car")}
    assert faults.pop("opt") < min(faults.values())


def test_overrides_are_in_the_summary():
    done = faultline("run", "--policy", "mru", "--frames", 8, "paging", "six_pages")
    assert done.returncode == 0 and "the policy was overridden" in done.stderr


def test_opt_says_when_its_second_run_departs():
    """Two processes interleave as their faults fall, so each policy sees another order."""
    done = faultline("run", "--policy", "opt", "--frames", 16, "together", "sort", 12, "+",
                     "hotcold", 30)
    assert done.returncode == 0 and "departed from the recorded one" in done.stderr


def test_both_runs_of_opt_get_the_input():
    answer = json_of("run", "--policy", "opt", "sh", input="exit 0\n" + "#\n" * 50000)
    assert not answer["departed"]


def test_a_trace_is_versioned_and_can_be_gzipped(tmp_path):
    trace = tmp_path / "my trace, v1.gz"
    json_of("run", "--trace", trace, "hello")
    first, *records, last = gzip.decompress(trace.read_bytes()).decode().splitlines()
    assert first == "faultline-trace 2"
    assert last == f"end {sum(record[0] in 'rw' for record in records)}"
    assert "r 8048" in records and "w bffff" in records


@pytest.mark.parametrize("policy", ["clock", "sieve"])
def test_ref_on_load_changes_a_program_too(policy):
    faults = [succeed([built("build/linux/grow")], policy=policy, frames=12,
                      sets=[f"ref-on-load={bit}"]).counts["faults"] for bit in (0, 1)]
    assert faults[0] < faults[1]  # a cold page touched once no longer gets a second chance
