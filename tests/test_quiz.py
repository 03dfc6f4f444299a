"""Exercises: the same for a seed, with the answers that the simulator gives."""

import re

import pytest

from course.quiz import rules
from policy_support import POLICIES
from support import json_of, output_of, refusal_of

# What the first release sets for seed 7.
RELEASED = [
    "4 3 2 3 5 2 5 3 4 6 5 6 2 3 1",
    "4w 3 2 3 5 2 5 3 4 6w 5 6 2 3 1",
    "5 2 3 1 4 2 3 2 4 2 5 2 1 3 1 5 1 5 4 5",
]


def faults(policy, frames, string):
    return json_of("sim", "--policy", policy, "--frames", frames, string)["faults"]


def test_the_seed_fixes_the_exercise():
    first, again, other = (output_of("quiz", "--seed", seed) for seed in (5, 5, 6))
    assert first == again and first.split("\n")[4] != other.split("\n")[4]


def test_the_answer_is_that_of_the_string_asked():
    flags = "--seed", 9, "--policy", "lru", "--frames", 4, "--length", 17, "--pages", 6, "--writes"
    exercise, answer = (output_of("quiz", *flags, "--part", part)
                        for part in ("exercise", "answer"))
    string = exercise.split("\n")[4]
    assert len(string.split()) == 17 and "w" in string
    assert set(string.replace("w", "").split()) == set("123456")
    assert f"takes {faults('lru', 4, string)} faults" in answer and "because" in answer
    assert "Answer" not in exercise and "\nvictim " not in exercise


@pytest.mark.parametrize("policy, frames", [("fifo", 3), ("clock", 3), ("fifo", 6)])
def test_beladys_anomaly(policy, frames):
    string = json_of("quiz", "--belady", "--policy", policy, "--frames", frames)["string"]
    assert faults(policy, frames + 1, string) > faults(policy, frames, string)


def test_a_string_that_separates_policies():
    for seed in 1, 2:
        string = json_of("quiz", "--seed", seed, "--policy", "fifo,clock,lru")["string"]
        assert len({faults(policy, 3, string) for policy in ("fifo", "clock", "lru")}) == 3


def test_markdown_and_latex():
    markdown, latex = (output_of("quiz", "--policy", "aging", "--table", style)
                       for style in ("markdown", "latex"))
    assert markdown.startswith("## Exercise 1\n") and "\n| frame 0 " in markdown
    assert "A tick follows every 4 references" in markdown
    assert latex.startswith(r"\subsection*{Exercise 1}")
    assert "|" not in re.sub(r"\{l\|c+", "", latex)
    assert latex.count(r"\begin{tabular}") == latex.count(r"\end{tabular}") > 0


@pytest.mark.parametrize("words, said", [
    ("--belady --policy lru --length 12", "stack policy"),
    ("--policy lru,lru-counter", "separates lru and lru-counter"),
    ("--belady --policy fifo,clock", "one policy"),
    ("--length 3", "cannot use 6 pages"),
    ("--frames 17", "at most 16"),
    ("--window 3 --policy lru", "--policy cannot go"),
    ("--kind table --belady", "--belady cannot go"),
    ("--kind table --pages 3", "needs more than 3 pages"),
])
def test_refusals(words, said):
    assert said in refusal_of("quiz", *words.split())


def test_released_seeds_keep_their_strings():
    assert [json_of("quiz", "--seed", 7, *flags.split())["string"] for flags in (
        "", "--policy fifo,lru --writes", "--belady")] == RELEASED


def test_every_policy_has_its_rule_in_full():
    assert set(rules.RULES) == set(POLICIES)
    exercise = json_of("quiz", "--policy", "lfu,two-hand-clock,aging", "--set", "ties=least-recent",
                       "--set", "keep-counts=1", "--frames", 5, "--length", 60)["exercise"]
    for rule in ("used least recently", "keeps its count", "2 frames ahead", "count of 8 bits",
                 "loaded earliest", "A tick follows", "loaded with R=1", "starts at frame 0"):
        assert rule in exercise


@pytest.mark.parametrize("policy", ["random", "nru", "working-set"])
def test_random_choices_are_stated(policy):
    made = json_of("quiz", "--policy", policy, "--length", 40, "--frames", 2, "--writes")
    stated = {int(number): page
              for page, number in re.findall(r"page (\d+) at reference (\d+)", made["exercise"])}
    steps = made["results"][0]["steps"]
    assert stated and all(steps[number - 1]["victim"] == page for number, page in stated.items())
    for seed in 2, 3, 4:  # another seed can first differ only where the choice was stated
        other = json_of("sim", "--steps", "--policy", policy, "--frames", 2, "--seed", seed,
                        made["string"])["steps"]
        parted = [number for number, pair in enumerate(zip(steps, other), 1) if pair[0] != pair[1]]
        assert not parted or parted[0] in stated


@pytest.mark.parametrize("kind", ["table", "addresses"])
@pytest.mark.parametrize("style", ["text", "markdown"])
def test_the_printed_table_can_be_pasted_and_gives_the_answer(kind, style):
    flags = "--kind", kind, "--policy", "aging", "--frames", 4, "--seed", 3, "--writes"
    made = json_of("quiz", *flags)
    _, _, pasted, _, string, *_ = output_of("quiz", *flags, "--table", style).split("\n\n")
    steps = json_of("refs", "--steps", "--policy", "aging", "--start", pasted, string,
                    *["--page-size", 256] * (kind == "addresses"))["steps"]
    assert steps == made["results"][0]["steps"] and steps[0]["victim"]
    assert (hex(steps[0]["physical"]) if kind == "addresses" else f"are {steps[0]['victim']}"
            ) in " ".join(output_of("quiz", *flags, "--part", "answer").split())


def test_a_working_set():
    made = json_of("quiz", "--window", 3)
    assert made["kind"] == "working-set" and "last 3 references" in made["exercise"]
    assert made["results"] == [json_of("sim", "--steps", "--window", 3, made["string"])]
