"""What theory promises of the policies, on seeded random strings."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from policy_support import FRAMES, LRUS, POLICIES, STRINGS, pages_in, random_string, simulate

LONG = random_string(seed=1, pages=200, length=1500)


@settings(max_examples=20)
@given(STRINGS, FRAMES)
def test_nothing_has_fewer_faults_than_opt(text, frames):
    faults = {policy: simulate(policy, frames, text).faults for policy in POLICIES}
    assert faults["opt"] == min(faults.values())


@pytest.mark.parametrize("policy", ["lru", "opt"])
@given(STRINGS, FRAMES)
def test_one_more_frame_never_brings_more_faults(policy, text, frames):
    assert simulate(policy, frames + 1, text).faults <= simulate(policy, frames, text).faults


@given(STRINGS, FRAMES)
def test_with_one_more_frame_lru_holds_a_superset(text, frames):
    small, large = simulate("lru", frames, text), simulate("lru", frames + 1, text)
    assert all(set(few) <= set(many) for few, many in zip(small.held, large.held))


@given(STRINGS, FRAMES)
def test_the_three_lrus_agree(text, frames):
    stack, counter, matrix = (simulate(policy, frames, text).held for policy in LRUS)
    assert stack == counter == matrix


@pytest.mark.parametrize("frames", [31, 32, 33, 64, 65])
def test_the_matrix_agrees_where_its_rows_take_more_than_a_word(frames):
    assert simulate("lru-matrix", frames, LONG).held == simulate("lru", frames, LONG).held


@given(STRINGS, FRAMES, st.sampled_from(["ref-on-load=0", "ref-on-load=1"]))
def test_second_chance_and_clock_agree(text, frames, setting):
    by_list = simulate("second-chance", frames, text, setting)
    by_hand = simulate("clock", frames, text, setting)
    assert (by_list.held, by_list.final) == (by_hand.held, by_hand.final)


@settings(max_examples=8)
@given(STRINGS, st.integers(0, 2))
def test_enough_frames_give_only_first_loads(text, spare):
    pages = len(set(pages_in(text)))
    for policy in POLICIES:
        run = simulate(policy, pages + spare, text)
        assert (run.faults, run.victims, run.counts["page_outs"]) == (pages, [], 0), policy


def victims_by_scanning(policy, frames, pages):
    """The rules of the policies that keep a heap, with no heap."""
    memory, counts, victims = [], {}, []  # memory is by frame, and counts in order of loading
    for now, page in enumerate(pages):
        if page not in memory and len(memory) < frames:
            memory.append(page)
        elif page not in memory:
            future = pages[now:]
            victim = {
                "opt": max(memory, key=lambda p: future.index(p) if p in future else len(pages)),
                "lfu": min(counts, key=counts.get),
                "mfu": max(counts, key=counts.get)}[policy]
            victims.append(victim)
            memory[memory.index(victim)] = page
            del counts[victim]
        counts[page] = counts.get(page, 0) + 1
    return victims


@pytest.mark.parametrize("policy", ["opt", "lfu", "mfu"])
@pytest.mark.parametrize("frames", [1, 2, 7, 40])
def test_the_heap_finds_what_a_scan_would(policy, frames):
    expected = victims_by_scanning(policy, frames, pages_in(LONG))
    assert simulate(policy, frames, LONG).victims == expected


@settings(max_examples=10)
@given(st.randoms(use_true_random=True), st.integers(1, 5))
def test_a_freed_page_leaves_and_its_frame_is_used_first(draw, frames):
    records = [(draw.choice("rrrwwft"), draw.randrange(8)) for _ in range(120)] + [("r", 0)]
    lines = ["t" if kind == "t" else f"{kind} {page}" for kind, page in records]
    references = sum(kind in "rw" for kind, _ in records)
    trace = "\n".join(["faultline-trace 1", *lines, f"end {references}", ""])
    for policy in POLICIES:
        run = simulate(policy, frames, trace)
        victims, memory = (int(victim, 0) for victim in run.victims), set()
        for kind, page in records:
            if kind == "f":
                memory.discard(page)
            elif kind != "t":
                if page not in memory and len(memory) == frames:
                    memory.remove(next(victims))
                memory.add(page)
        assert next(victims, None) is None, policy
        assert {int(page, 0) for page in run.final} == memory, policy
