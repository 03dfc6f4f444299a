"""A step's `tied`, and the reason that --explain gives for its victim."""

import re

import pytest

from launcher.options import settings, source
from launcher.runs import engines
from policy_support import POLICIES, random_string
from support import BELADY, json_of, output_of


def number(text, base=10):
    return float("inf") if text == "never" else int(text, base)


# Each policy's main rule, from the column before. Pages that it ranks alike are tied.
RANKS = {
    "opt": lambda held, time: number(held["value"]),
    "lfu": lambda held, time: held["value"],
    "mfu": lambda held, time: held["value"],
    "nfu": lambda held, time: int(held["value"]) + held["r"],
    "aging": lambda held, time: (held["r"], held["value"]),
    "nru": lambda held, time: (held["r"], held["m"]),
    "random": lambda held, time: 0,
    "nbit-clock": lambda held, time: (held["r"], number(held["value"], 2) >> 1),
    "working-set": lambda held, time: (("used", held["m"]) if held["r"] else
                                       min(time - int(held["value"]), 5)),
}


def replacements(policy):
    """Each step that has a victim, with the one before it."""
    string = source.from_text(random_string(policy, pages=24, length=200))
    run = engines.simulate(settings.configure(policy, 4), string, engines.Steps.ALL)
    steps = run.explain("--states")["states"]["steps"]
    return [(before, step) for before, step in zip(steps, steps[1:]) if "victim" in step]


@pytest.mark.parametrize("policy", POLICIES)
def test_tied_is_the_pages_that_the_main_rule_ranks_with_the_victim(policy):
    rank = RANKS.get(policy, lambda held, time: held["page"])
    pairs = replacements(policy)
    for before, step in pairs:
        ranks = {held["page"]: rank(held, before["time"]) for held in before["frames"]}
        alike = [page for page in ranks if ranks[page] == ranks[step["victim"]["page"]]]
        assert step["tied"] == (alike if alike[1:] else [])
        assert (" tied, and " in step["reason"]) == bool(alike[1:])
    assert pairs and any(step["tied"] for _, step in pairs) == (policy in RANKS)


@pytest.mark.parametrize("policy", POLICIES)
def test_a_reason_names_each_r_bit_that_was_cleared(policy):
    for before, step in replacements(policy):
        after = {held["page"]: held["r"] for held in [*step["frames"], step["victim"]]}
        cleared = {held["page"] for held in before["frames"] if held["r"] > after[held["page"]]}
        named = re.match(r"The \w+ cleared the R bits? of pages? (.*?)\.|", step["reason"])[1]
        assert set(re.findall(r"\d+", named or "")) == cleared
        assert "(now R=0" in step["reason"] or step["victim"]["page"] not in cleared


@pytest.mark.parametrize("words, string, sentence", [
    ("--policy opt", BELADY, "Pages 1 and 2 tied, and page 1 was in the lowest frame."),
    ("--policy lfu", "1 2 3 4", "Pages 1, 2 and 3 tied, and page 1 was loaded earliest."),
    ("--policy lfu --set ties=least-recent", "1 2 3 3 2 1 4", "page 3 was used least recently."),
    ("--policy nru", "1 2 3w | 3 4", "Pages 1 and 2 tied, and chance decided."),
    ("--policy random --frames 20", "1..21", "10, 11 and 9 others tied, and chance decided."),
    ("--policy second-chance", "1 2 3 4", "the policy cleared the R bits of pages 1, 2 and 3."),
])
def test_explain_says_what_decided(words, string, sentence):
    assert sentence in " ".join(output_of("sim", "--explain", *words.split(), string).split())


def test_the_json_has_the_tied_pages():
    steps = json_of("refs", "--steps", "--policy", "opt", BELADY)["steps"]
    assert {place: step["tied"] for place, step in enumerate(steps, 1) if step["tied"]} == {
        10: ["1", "2"], 11: ["3", "2"]}
