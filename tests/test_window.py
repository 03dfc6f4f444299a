"""--window: Denning's working set, held to its definition."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from policy_support import STRINGS, pages_in, random_string, simulate
from support import json_of, output_of, refusal_of


@given(STRINGS, st.integers(1, 12), st.lists(st.sampled_from("0123456"), max_size=15))
def test_memory_holds_just_the_pages_of_the_window(text, window, before):
    pages = [*before, *pages_in(text)]
    sets = [set(pages[max(0, end - window):end]) for end in range(len(before), len(pages) + 1)]
    run = simulate("lru", window, text.replace("|", ""), "--window", window,
                   "--start", " ".join(before))
    assert list(map(set, run.held[:-1])) == sets
    assert run.faults == sum(page not in earlier for page, earlier in zip(pages_in(text), sets))
    assert run.counts["pages_held"] == sum(map(len, sets[1:]))


@pytest.mark.parametrize("window", [1, 3, 9])
def test_the_kernel_agrees(window):
    words = ["--window", window, "--start", "1w 2 1 3w", "--set", "check=1", "--steps",
             random_string(window, pages=10, length=80)]
    simulated, real = json_of("sim", *words), json_of("refs", *words)
    assert simulated["page_outs"] > 0
    assert {key: real[key] for key in simulated} == {**simulated, "engine": "kernel"}


def test_the_sizes_the_mean_and_the_table():
    answer = json_of("sim", "--window", 3, "--steps", "1w 2 2 2 3 1")
    assert [step["working_set"] for step in answer["steps"]] == [1, 2, 2, 1, 2, 3]
    assert (answer["mean_working_set"], answer["faults"], answer["page_outs"]) == (11 / 6, 4, 1)
    shown = output_of("sim", "--window", 3, "1w 2 2 2 3 1")
    assert "11 / 6 = 1.833" in shown
    assert "working set │ 1* 1* 1* 2 2 1 │ 2 2 3 2 │ 3 " in " ".join(shown.split())


def test_a_long_input_has_a_mean_too():
    assert json_of("sim", "--window", 10, "(1..5) x 1000")["mean_working_set"] == 24990 / 5000


@pytest.mark.parametrize("flag", ["--policy lru", "--frames 3", "--hand 0", "--now 0"])
def test_a_window_takes_no_policy_and_no_frames(flag):
    assert flag.split()[0] in refusal_of("sim", "--window", 2, *flag.split(), "1 2")
