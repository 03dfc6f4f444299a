"""Each rule of docs/policies.md, on a string short enough to work through on paper."""

import json
import re
from collections import Counter

import pytest
from policy_support import POLICIES, simulate, simulator
from support import ROOT, execute

# policy and settings, frames, string, victims, page-outs
WORKED = [
    # Of pages never used again, 3 is in the lower frame though 2 was loaded earlier.
    ("opt", 2, "1 2 3 2 4", "1 3", 0),
    ("fifo", 2, "1w 2 1 3 4", "1 2", 1),
    ("mru", 3, "1 2 3 2 4 1 5", "2 1", 0),
    # 1 comes back with a count of 1, not 3, and ties go to the earliest.
    ("lfu", 2, "1 1 2 2 2 3 3 1 4", "1 3 1", 0),
    ("mfu", 2, "1 2 2 3 4 4 5", "2 1 4", 0),

    ("lifo", 3, "1 2 3 4 1 5 2 3", "3 4 5", 0),

    # When 5 comes, all counts are equal: 2 was loaded first, 4 is in frame 0, 3 was used first.
    ("lfu", 3, "1 2 3 3 2 4 4 5", "1 2", 0),
    ("lfu ties=lowest-frame", 3, "1 2 3 3 2 4 4 5", "1 4", 0),
    ("lfu ties=least-recent", 3, "1 2 3 3 2 4 4 5", "1 3", 0),
    ("mfu ties=lowest-frame", 3, "1 1 1 2 3 3 2 4 4 5", "1 4", 0),
    ("mfu ties=least-recent", 3, "1 1 1 2 3 3 2 4 4 5", "1 3", 0),
    ("nfu", 2, "1 2 3 4", "1 2", 0), ("nfu ties=lowest-frame", 2, "1 2 3 4", "1 3", 0),
    ("aging", 2, "1 2 3 4", "1 2", 0), ("aging ties=lowest-frame", 2, "1 2 3 4", "1 3", 0),
    ("nru ties=earliest", 2, "1 2 3 4", "1 2", 0),
    ("nru ties=lowest-frame", 2, "1 2 3 4", "1 3", 0),
    ("opt ties=earliest", 2, "1 2 3 2 4", "1 2", 0),
    # 1 comes back with a count of 4, and so outlasts 2. Under mfu, its count sends it out again.
    ("lfu keep-counts=1", 2, "1 1 1 2 2 2 3 1 4", "1 3 2", 0),
    ("mfu keep-counts=1", 2, "1 1 1 2 2 3 1 4", "1 2 1", 0),
    ("clock", 2, "1 2 | 1 3", "1", 0), ("clock clear-on-tick=1", 2, "1 2 | 1 3", "2", 0),
    ("second-chance clear-on-tick=1", 2, "1 2 | 1 3", "2", 0),

    # With every R set a clock is FIFO; if loading leaves R off, the second use of 1 saves it.
    ("clock", 3, "1 2 3 1 4", "1", 0),
    ("clock ref-on-load=0", 3, "1 2 3 1 4", "2", 0),
    ("second-chance ref-on-load=0", 3, "1 2 3 1 4", "2", 0),

    # The victim is found in the first, second, third and fourth turn.
    ("enhanced-clock ref-on-load=0", 3, "1w 2 3 4", "2", 0),
    ("enhanced-clock ref-on-load=0", 3, "1 2w 3 1 3 4", "2", 1),
    ("enhanced-clock", 3, "1w 2w 3 4", "3", 0),
    ("enhanced-clock", 3, "1w 2w 3w 4", "1", 1),

    # The back hand stops at the first frame that the front hand cleared.
    ("two-hand-clock", 4, "1 2 3 4 5", "3", 0),
    ("two-hand-clock", 3, "1 2 3 4", "2", 0),
    ("two-hand-clock spread=0", 4, "1 2 3 4 5", "1", 0),
    ("two-hand-clock spread=1", 4, "1 2 3 4 5", "2", 0),
    ("two-hand-clock spread=3", 4, "1 2 3 4 5", "4", 0),
    ("two-hand-clock spread=100", 4, "1 2 3 4 5", "4", 0),

    # 2 and 3 have been seen by two sweeps and 4 by one, which a one-sweep memory cannot tell.
    ("nbit-clock", 3, "1 2 3 4 3 2 5", "1 4", 0),
    ("nbit-clock bits=1", 3, "1 2 3 4 3 2 5", "1 2", 0),
    ("nbit-clock shift=8", 3, "1 2 3 4 3 2 5", "1 2", 0),

    # Pages 1 to 4 are in classes 0 to 3, and each newcomer is in class 3.
    ("nru", 4, "4w 3 2w 1 | 3 4 5w 6w 7w", "1 2 3", 1),

    # nfu remembers old ticks for good; aging prefers the recent one. An uncollected R counts.
    ("nfu", 2, "1 2 | 1 | 1 | 2 | 3", "2", 0),
    ("aging", 2, "1 2 | 1 | 1 | 2 | 3", "1", 0),
    ("nfu", 2, "1 2 | 1 3", "2", 0),
    ("aging", 2, "1 | 1 | 2 3", "1", 0),
    ("aging", 2, "1 2 | 1 | 1 2 | 3", "2", 0),
    ("aging bits=1", 2, "1 2 | 1 | 1 2 | 3", "1", 0),

    # The ages are 2, 3 and 1. The first old page goes, and failing that the oldest.
    ("working-set tau=1", 3, "1 2 3 | 1 3 | 3 | 4", "1", 0),
    ("working-set tau=2", 3, "1 2 3 | 1 3 | 3 | 4", "2", 0),
    ("working-set", 3, "1 2 3 | 1 3 | 3 | 4", "2", 0),
    ("working-set", 2, "1 2 | 3 2 | 4", "1 3", 0),  # ties go to the lowest frame
    ("working-set", 3, "1w 2 3w 4", "2", 0),  # every R is set, and one page is clean

    # The hand writes old dirty pages on its way to an old clean one.
    ("wsclock tau=0", 3, "1w 2w 3 | 4", "3", 2),
    ("wsclock tau=0 max-writes=1", 3, "1w 2w 3 | 4", "3", 1),
    ("wsclock tau=0 max-writes=0", 3, "1w 2w 3 | 4", "3", 0),
    # With none, it takes the first that it wrote; the other is clean by the next fault.
    ("wsclock tau=0", 3, "1 2w 3w | 1 4 5", "2 3", 2),
    # With nothing old: the first clean page, or else the one under the hand.
    ("wsclock tau=1", 3, "1w 2w 3 | 4", "3", 0),
    ("wsclock tau=1", 3, "1w 2w 3w | 4w 5", "1 2", 2),

    # The hand stays among the new pages, where a clock would come round to 1.
    ("sieve", 3, "1 2 3 1 4 5 6", "2 3 4", 0),
    ("sieve", 3, "1 2 3 1 2 4 5", "3 1", 0),  # after the newest it restarts at the oldest
    ("sieve ref-on-load=1", 3, "1 2 3 1 4", "1", 0),

    # 1 is promoted to T2. 2 returns from B1 and raises p; then T1 is empty, so T2 gives up 1.
    ("car", 2, "1 2 1 3 2 4 1", "2 3 1 4", 0),
    ("car ref-on-load=1", 2, "1 2 1 3", "1", 0),
]

# policy and settings, frames, string, each page's final value
VALUES = [
    ("lru-counter", 2, "1 2 1", {"1": 3, "2": 2}),
    ("lfu", 2, "1 2 1 1", {"1": 3, "2": 1}),
    ("nfu", 2, "1 2 | 1 1 | 2", {"1": 2, "2": 1}),
    ("aging bits=3", 2, "1 2 | 1 | 1 2 |", {"1": 0b111, "2": 0b101}),
    ("aging bits=32", 1, "1 |", {"1": 1 << 31}),
    ("nbit-clock bits=4", 3, "1 2 3 4 2 5", {"4": 0b1000, "2": 0b1100, "5": 0}),
    ("nbit-clock bits=4 shift=2", 3, "1 2 3 4 2 5", {"4": 0b1000, "2": 0b1010, "5": 0}),
    ("nbit-clock bits=32 shift=32", 2, "1 2 3", {"2": 1 << 31, "3": 0}),
    ("working-set", 2, "1 2 | | 2 3", {"2": 2, "3": 2}),  # stamped after the victim was found
    ("wsclock", 2, "1 | | 2 | 1 |", {"1": 3, "2": 2}),
]


def run_of(words, frames, text):
    policy, *settings = words.split()
    return simulate(policy, frames, text, *settings)


@pytest.mark.parametrize("words, frames, text, victims, page_outs", WORKED)
def test_victims_and_writes(words, frames, text, victims, page_outs):
    run = run_of(words, frames, text)
    assert (run.victims, run.counts["page_outs"]) == (victims.split(), page_outs)


@pytest.mark.parametrize("words, frames, text, values", VALUES)
def test_values(words, frames, text, values):
    final = run_of(words, frames, text).final
    assert {page: value for page, (_, _, value, _) in final.items()} == values


@pytest.mark.parametrize("policy, frames, text, notes", [
    # The last of the ten matrices that Tanenbaum draws for this string.
    ("lru-matrix", 4, "0 1 2 3 2 1 0 3 2 3", ["0100", "0000", "1100", "1110"]),
    ("nru", 4, "1 2w 3 4w | 3 4", ["class 0", "class 1", "class 2", "class 3"]),
    ("car", 2, "1 2 1 3", ["T2", "T1"]),
])
def test_notes(policy, frames, text, notes):
    assert [note for *_, note in simulate(policy, frames, text).final.values()] == notes


def test_working_set_leaves_r_set_when_it_scans():
    assert simulate("working-set", 2, "1 2 | 2 3").final["2"][0] == 1


@pytest.mark.parametrize("words, text, reason", [
    ("opt", "1 2 3 1 2", "farthest"),
    ("opt", "1 2 3 1", "never used again"),
    ("enhanced-clock", "1w 2w 3", "M=1"),
    ("working-set tau=0", "1 2 | 3", "more than tau"),
    ("working-set", "1 2 | 3", "unused longest"),
    ("working-set", "1 2 3", "at random"),
    ("wsclock tau=0", "1w 2w | 3", "first scheduled"),
    ("wsclock", "1w 2 3", "first clean page"),
    ("wsclock", "1w 2w 3", "under the hand"),
])
def test_the_reason_names_the_rule_that_applied(words, text, reason):
    assert reason in run_of(words, 2, text).reasons[0]


@pytest.mark.parametrize("policy, text, candidates", [
    ("random", "1 2w 3 4 | 4 5", "1234"),
    ("nru", "1 2w 3 4 | 4 5", "13"),
    ("working-set", "1 2w 3 4w 5", "13"),
    ("working-set", "1w 2w 3w 4w 5", "1234"),
])
def test_a_draw_can_take_each_candidate_and_no_other(policy, text, candidates):
    drawn = {simulate(policy, 4, text, f"seed={seed}").victims[0] for seed in range(30)}
    assert drawn == set(candidates)


def test_random_is_even_and_repeats_with_its_seed():
    scan = " ".join(map(str, range(2004)))
    run = simulate("random", 4, scan)
    frames = Counter(held.index(victim) for held, victim in zip(run.held[3:], run.victims))
    assert all(430 < frames[number] < 570 for number in range(4))
    assert run == simulate("random", 4, scan) != simulate("random", 4, scan, "seed=2")


@pytest.mark.parametrize("page, later, least", [("policies", False, 20),
                                                ("later-policies", True, 8)])
def test_the_manual_has_the_aliases_and_options_of_each_policy_that_it_lists(page, later, least):
    manual = (ROOT / f"docs/{page}.md").read_text()
    rules, options = manual.split("## The policies")[1].split("### ")[:2]
    rows = dict(re.findall(r"^\| \[?`([\w-]+)`\S* \|.*\|(.*)\|$", rules, re.MULTILINE))
    assert len(rows) >= least and set(rows) <= set(POLICIES)
    for policy, aliases in rows.items():
        about = json.loads(execute(simulator(policy), "--describe").stdout)
        assert about["aliases"] == re.findall("`(.*?)`", aliases)
        assert about["beyond_textbook"] == later
        for setting in about["settings"]:
            if setting["group"] == "policy":
                assert re.search(f"`{policy}`[^|]*\\| `{setting['name']}` ", options)
