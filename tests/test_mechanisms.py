"""Each switch does what docs/mechanisms.md says, by the kernel's own counts."""

import re
import shlex
from typing import NamedTuple

import pytest

from launcher.demos.experiment import answer_to
from launcher.guest import programs
from launcher.options import policies
from support import ROOT, built, json_of, output_of, refusal_of

FOR_EVER = 4_000_000_000


def run(frames, keys, program, flags=""):
    sets = " ".join(f"--set {key}" for key in keys.split())
    return answer_to(f"run --timeout 200 --frames {frames} {flags} {sets} {program}")


class Report(NamedTuple):
    """A line from `monitor`."""

    pid: int
    tick: int
    working_set: int
    resident: int
    share: int
    faults: int


def reports(answer):
    return [Report(*map(int, re.findall(r"\d+", note))) for note in answer["notes"]]


def side_by_side(frames, keys, first, second):
    """The latest report on each of two programs from the time when both were running."""
    lines = reports(run(frames, f"scope=local monitor=1 {keys}", f"together {first} + {second}"))
    end = min(max(i for i, line in enumerate(lines) if line.pid == pid) for pid in (2, 3))
    latest = {line.pid: line for line in lines[:end + 1]}
    return latest[2], latest[3]


# `together` waits for its programs, and keeps the few frames that it has.
PARENT = 6


def test_equal_shares_ignore_size_and_are_not_exceeded():
    large, small = side_by_side(96, "", "worker 100 30", "worker 60 30")
    assert abs(large.share - small.share) <= 1
    assert 96 - PARENT <= large.share + small.share <= 96
    for each in large, small:
        assert abs(each.resident - each.share) <= 2  # shared text is in one share and both counts


def test_proportional_shares_follow_size():
    large, small = side_by_side(96, "allocation=proportional", "worker 240 20", "worker 80 20")
    assert large.share / small.share == pytest.approx(3, rel=0.1)
    assert large.resident / small.resident == pytest.approx(3, rel=0.15)


def test_working_set_shares_follow_use_and_not_size():
    # The matrix has 256 pages, but by rows it uses few at a time.
    busy, roaming = side_by_side(128, "allocation=working-set ws-window=2", "worker 30 100",
                                 "matrix 512 rows")
    assert busy.share / roaming.share == pytest.approx(busy.working_set / roaming.working_set,
                                                       rel=0.25)
    large, small = side_by_side(96, "allocation=working-set ws-window=16", "worker 64 100",
                                "worker 10 100")
    assert large.share >= large.working_set >= 64 and 20 > small.share >= small.working_set


def test_pff_gives_frames_to_the_process_that_faults():
    jobs = "worker 100 60", "worker 10 200"
    needy, content = side_by_side(96, "allocation=pff", *jobs)
    assert needy.share > 70 and content.share < 20
    needy, content = side_by_side(96, "allocation=pff pff-high=100000", *jobs)
    assert abs(needy.share - content.share) <= 1


def test_pff_takes_frames_back_once_the_faults_stop():
    def shares(keys):
        lines = reports(run(96, f"scope=local allocation=pff monitor=1 {keys}",
                            "together worker 64 100 + worker 4 200"))
        return [line.share for line in lines if line.pid == 2]

    shrinking, kept = shares(""), shares("pff-low=0")
    assert shrinking[-1] < 50 < 70 < shrinking[0]
    assert kept[-1] >= kept[0] > 70


def test_a_working_set_is_kept_in_the_process_s_own_time():
    def sizes(frames, program):
        lines = reports(run(frames, "monitor=1 ws-window=16", program))
        return [line.working_set for line in lines[-3:]]

    # Long waits, and evictions, take nothing out of it. Besides its 20 pages it has code and stack.
    for frames, wait in (64, 0), (64, 1000), (16, 0):
        assert all(22 <= size <= 25 for size in sizes(frames, f"worker 20 60 {wait}"))


def test_the_counters_of_the_processes_add_up_to_the_totals():
    answer = run(48, "load-control=1 prepage=1 turn=20 check=1",
                 "together sequential 96 3 + worker 40 30 + stress 1 200", "--tuned")
    processes = answer["processes"]
    of_the_system = {"pid", "name", "exit_status", "daemon_wakeups", "disk_errors"}
    for key in processes[0].keys() - of_the_system:
        assert sum(each[key] for each in processes) == answer[key], key
    for key in "cow_copies", "reclaims", "read_ahead", "prepaged", "suspensions":
        assert answer[key] > 0, key


def test_more_processes_than_local_shares_take_turns():
    answer = run(16, "scope=local turn=5 monitor=1 check=1", "copies 5 worker 2 40")
    lines = reports(answer)
    assert min(line.share for line in lines) >= 6
    order = [line.pid for line in lines]
    first_to_end = min(len(order) - order[::-1].index(pid) for pid in set(order))
    assert set(order[:first_to_end]) == {2, 3, 4, 5, 6}
    assert all(each["suspensions"] > 0 for each in answer["processes"][1:])


@pytest.mark.parametrize("keys", ["load-control=1", "load-control=1 prepage=1 scope=local"])
@pytest.mark.parametrize("endless", [
    pytest.param(f"worker 64 {FOR_EVER}", id="larger than memory"),
    pytest.param(f"worker 26 {FOR_EVER} 300", id="napping"),
])
def test_load_control_starves_none(keys, endless):
    """The endless job is first in line and leaves no room, and yet each later job ends."""
    script = f"{endless} &\nworker 48 10\nworker 20 5 500\nrally\nexit\n"
    sets = [f"--set={key}" for key in f"{keys} turn=20 ws-window=16 check=1".split()]
    answer = json_of("run", "--frames", 32, "--timeout", 200, *sets, "--add",
                     built("build/linux/rally"), "sh", input=script)
    assert answer["stdout"].count("all correct") == 3
    assert answer["suspensions"] > 3


@pytest.mark.parametrize("keys", ["load-control=1 prepage=1", "scope=local disk-us=100000"])
def test_a_turn_shorter_than_swapping_in_still_lets_each_process_run(keys):
    answer = run(16, f"{keys} turn=1 check=1", "copies 4 sequential 24 2")
    assert answer["stdout"].count("all correct") == 4


def test_short_waits_do_not_swap_processes_in_and_out():
    answer = run(40, "load-control=1", "copies 4 worker 12 40 60")
    assert 0 < answer["suspensions"] < 10  # against 160 waits


def test_a_freed_page_comes_back_without_a_read():
    # The job fits, so no frame is reused; but it leaves fewer free than the daemon wants.
    plain, freeing = (run(64, keys, "worker 48 20") for keys in ("", "low-water=20 high-water=24"))
    assert plain["replacements"] == plain["reclaims"] == plain["daemon_wakeups"] == 0
    assert freeing["replacements"] >= freeing["reclaims"] > 10
    assert (freeing["faults"], freeing["page_ins"]) == (plain["faults"], plain["page_ins"])


def test_the_daemon_frees_from_the_low_mark_up_to_the_high():
    answer = run(64, "low-water=4 high-water=12", "sequential 256 2")
    assert answer["replacements"] / answer["daemon_wakeups"] == pytest.approx(12 - 3, abs=0.5)


@pytest.mark.parametrize("daemon", ["", "low-water=8 high-water=23"])
def test_clustering_cuts_write_requests(daemon):
    single, clustered = (run(64, f"{daemon} cluster={pages}", "sequential 256 2")
                         for pages in (1, 8))
    assert single["disk_writes"] == single["page_outs"]
    assert 6 < clustered["page_outs"] / clustered["disk_writes"] <= 8
    assert clustered["page_outs"] < 1.1 * single["page_outs"]
    assert clustered["elapsed_ns"] < single["elapsed_ns"] / 2


def test_read_ahead_s_counts_add_up_and_it_backs_off_when_wasted():
    pairs = shlex.quote(str(built("build/linux/pairs")))
    one, four = (run(64, "cluster=16 read-ahead=15", f"{pairs} {passes}") for passes in (1, 4))
    for each in one, four:
        assert each["read_ahead"] == each["read_ahead_used"] + each["read_ahead_wasted"]
        assert each["page_ins"] == each["faults"] - each["zero_fills"] + each["read_ahead"]
    # A pass has 64 pairs. A guess starts at four pages, and falls to one.
    first_pass, later_passes = one["read_ahead"], four["read_ahead"] - one["read_ahead"]
    assert one["read_ahead_wasted"] > 80
    assert 0 < later_passes / 3 <= 64 < first_pass


def test_one_fault_in_a_thousand_references_costs_8_2_microseconds():
    assert "8.2 µs" in output_of("refs", "1 " * 1000)


def test_modelled_time_is_instructions_and_disk_requests():
    answer = run(16, "memory-ns=100 disk-us=3000", "sequential 32 2")
    assert answer["cpu_ns"] == answer["references"] * 100
    requests = answer["disk_reads"] + answer["disk_writes"]
    assert answer["elapsed_ns"] == answer["cpu_ns"] + requests * 3_000_000


@pytest.mark.parametrize("keys, named", [
    ("high-water=4", "high-water low-water"),
    ("low-water=8 high-water=4", "high-water low-water"),
    ("low-water=11", "low-water high-water 16"),
    ("allocation=pff", "allocation scope"),
    ("scope=local allocation=pff pff-low=9 pff-high=3", "pff-low pff-high"),
    ("prepage=1", "prepage load-control scope"),
])
def test_settings_that_contradict_each_other_are_refused_by_name(keys, named):
    line = refusal_of("run", "--frames", 16, *(f"--set={key}" for key in keys.split()), "hello")
    assert all(name in line for name in named.split()), line


def test_tuned_is_a_good_set_of_settings_for_any_frames():
    for frames in *range(8, 50), 1 << 16:
        config = programs.configure("clock", frames, tuned=True)
        assert 0 < config.number("low-water") <= config.number("high-water") <= frames - 6
        assert config.number("cluster") > 1 and config.number("read-ahead") > 0


@pytest.mark.parametrize("frames", [8, 9, 64])
def test_tuned_speeds_up_a_scan(frames):
    plain, tuned = (run(frames, "check=1", "sequential 128 3", flag) for flag in ("", "--tuned"))
    assert tuned["daemon_wakeups"] > 0 and tuned["read_ahead_used"] > 0
    assert tuned["elapsed_ns"] < 0.75 * plain["elapsed_ns"]


def test_the_manual_has_a_row_for_every_key():
    manual = "".join((ROOT / f"docs/{page}.md").read_text()
                     for page in ("mechanisms", "booting", "translation"))
    rows = re.findall(r"^\| `([a-z-]+)` \|", manual, re.M)
    keys = {each.name for each in policies.describe("fifo").settings.values()}
    assert keys - set(rows) == set()
