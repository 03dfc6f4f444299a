"""`faultline curve`: its sizes, its counts and Belady's anomaly."""

import random

import pytest

from launcher.commands.curve import size_list
from support import BELADY, json_of, output_of, refusal_of

FIFO_RISE = {"policy": "fifo", "from_frames": 3, "to_frames": 4, "from_faults": 9, "to_faults": 10}


def long_string(pages):
    draw = random.Random(1)
    return " ".join(f"{draw.randrange(pages)}{draw.choice(['', 'w'])}" for _ in range(2000))


def sizes_of(*words):
    return [each["frames"] for each in json_of("curve", "--policy", "fifo", *words)["results"]]


@pytest.mark.parametrize("flags, engine", [([], "simulator"), (["--kernel"], "kernel")])
def test_beladys_string_rises_under_fifo_and_not_under_lru(flags, engine):
    answer = json_of("curve", *flags, "--policy", "fifo,lru", "--frames", "3-5", BELADY)
    assert answer["anomalies"] == [FIFO_RISE]
    assert [(each["engine"], each["faults"]) for each in answer["results"]] == [
        (engine, faults) for faults in (9, 10, 5, 10, 8, 5)]


@pytest.mark.parametrize("policy, rises", [("fifo", True), ("lru", False)])
def test_the_table_and_the_plot_mark_a_rise_and_nothing_else(tmp_path, policy, rises):
    text = output_of("curve", "--policy", policy, "--output", tmp_path / "c.svg", BELADY)
    marked = [line.split()[0] for line in text.splitlines() if line.endswith(f"{policy} +1")]
    assert marked == ["4"] * rises
    assert ("anomaly" in text) == ("anomaly" in (tmp_path / "c.svg").read_text()) == rises


def test_csv(tmp_path):
    output_of("curve", "--policy", "fifo,lru", "--frames", "3-4", "--output", tmp_path / "c.csv",
              BELADY)
    assert (tmp_path / "c.csv").read_text() == "frames,fifo,lru,anomaly\n3,9,10,\n4,10,8,fifo +1\n"


def test_a_result_is_what_sim_gives():
    words = ["--policy", "two-hand-clock", BELADY]
    assert json_of("curve", "--frames", "2,4", *words)["results"] == [
        json_of("sim", "--frames", frames, *words) for frames in (2, 4)]


def test_lru_in_one_pass_agrees_with_lru_simulated():
    results = json_of("curve", "--policy", "lru,lru-counter", "--frames", "2-26:4",
                      long_string(20))["results"]
    assert all(each["resident"] is None for each in results[:7])
    assert results[:7] == [{**each, "policy": "lru", "resident": None, "frame_numbers": None}
                           for each in results[7:]]


def test_the_usual_sizes_end_where_every_page_fits():
    assert sizes_of(BELADY) == [1, 2, 3, 4, 5]
    assert sizes_of(long_string(103)) == [1, *range(5, 101, 5), 103]


@pytest.mark.parametrize("flags", [[], ["--kernel"]])
def test_a_programs_curve_falls_to_its_first_touches(flags):
    results = json_of("curve", *flags, "--policy", "clock", "--run", "sequential", 10)["results"]
    assert results[0]["frames"] == 8 and results[0]["faults"] >= 30
    assert results[-1]["replacements"] == 0 and results[-1]["faults"] == results[-1]["frames"]


@pytest.mark.parametrize("text, sizes", [
    ("3", [3]), ("1-3", [1, 2, 3]), ("1 - 3", [1, 2, 3]), ("1–3", [1, 2, 3]), ("1..3", [1, 2, 3]),
    ("4-13:4", [4, 8, 12]), ("8,2-3,3", [2, 3, 8]),
])
def test_ways_to_write_sizes(text, sizes):
    assert size_list(text) == sizes


@pytest.mark.parametrize("text", ["", "0-3", "5-2", "1-", "a", "1-5:0", "1-999999999", "1,,2"])
def test_bad_sizes_are_refused(text):
    assert "--frames: " in refusal_of("curve", "--frames", text, BELADY)
