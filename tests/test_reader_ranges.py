"""Ranges, repetitions and digits that are run together."""

import resource

import pytest
from hypothesis import given
from hypothesis import strategies as st
from policy_support import simulator
from reader_support import read, refusal, steps_of
from support import execute


@pytest.mark.parametrize("text, steps", [
    ("1..4", "1 2 3 4"), ("4 .. 1", "4 3 2 1"), ("3..3", "3"), ("7 0 1..3 0", "7 0 1 2 3 0"),
    ("1, 2, ..., 5", "1 2 3 4 5"), ("1, …, 3", "1 2 3"), ("[9, 8, . . ., 6]", "9 8 7 6"),
    ("2 4 ... 8", "2 4 6 8"), ("1,...,3, 1,...,3", "1 2 3 1 2 3"), ("1w..3w", "1:w 2:w 3:w"),
    ("A..c", "a b c"), ("a1, a2, ..., a4", "a1 a2 a3 a4"), ("p09..p11", "p09 p10 p11"),
    ("(1 2) x 2", "1 2 1 2"), ("0 (1 2)×2 3", "0 1 2 1 2 3"), ("[1 |]*2", "1 | 1 |"),
    ("((1) X 2, 3) x 2.", "1 1 3 1 1 3"), ("(1..2) x 1 (5) x 2", "1 2 5 5"),
    ("1..2\n1..2\n1..2\n1..2", "1 2 1 2 1 2 1 2"),
])
def test_what_they_stand_for(text, steps):
    assert steps_of(text) == steps


def test_addresses_and_ticks_follow_the_expanded_string():
    reading = read("(0, 50, ..., 150) x 2", "--page-size", 100, "--tick", 3)
    assert reading.steps == "0 0 1 | 1 0 0 | 1 1"


def repeated(inner):
    return st.tuples(st.lists(inner, min_size=1, max_size=3), st.integers(1, 3)).map(
        lambda pair: (f"({', '.join(text for text, _ in pair[0])}) x {pair[1]}",
                      [page for _, pages in pair[0] for page in pages] * pair[1]))


RANGES = st.tuples(st.integers(0, 9), st.integers(0, 3)).map(
    lambda pair: (f"{pair[0]}..{sum(pair)}", list(range(pair[0], sum(pair) + 1))))


@given(st.recursive(RANGES, repeated, max_leaves=8))
def test_any_nesting(made):
    assert steps_of(made[0]) == " ".join(map(str, made[1]))


@pytest.mark.parametrize("before", [19_990, 19_999, 45_000])
def test_a_repetition_after_a_long_string_in_brackets(before):
    assert steps_of(f"[{'7 ' * before}(1 2 3 4 5 6 7 8 9 (0) x 2 1 2) x 2]") == (
        "7 " * before + "1 2 3 4 5 6 7 8 9 0 0 1 2 1 2 3 4 5 6 7 8 9 0 0 1 2")


@pytest.mark.parametrize("text, said", [
    ("1 2 ...", "a page on each side"), ("... 5", "a page on each side"), ("(1..) 5", "each side"),
    ("1 3 ... 8", "misses the page"), ("7 1 ... 5", "two dots"), ("1..c", "one kind"),
    ("1..3w", "both ends"), ("1..1,000", "one number or two"), ("(1 2) x 1,000", "whole number"),
    ("(1 2) x 2.5", "whole number"), ("(1 2) x 0", "repeats nothing"), ("1 () x 9", "nothing"),
    ("(1) x 2 x 3", "repeats twice"), ("(a) (1 2) x 2", "in brackets"),
    ("(" * 33 + "1", "limit of 32"), (f"({'1 ' * 10_001}) x 2", "limit of 10000"),
    ("1..99999999", "distinct pages"), ("(1) x 99999999999999999999", "limit"),
    ("0..18446744073709551615", "limit"),
], ids=lambda value: value[:20])
def test_refusals(text, said):
    assert said in refusal(text)


def in_little_memory(text):
    """Two seconds of work are far too few to expand any of the texts that are refused."""

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (32 << 20, 32 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (2, 2))

    return execute(simulator("fifo"), "frames=3", "--text", text, preexec_fn=limit)


@pytest.mark.parametrize("text", ["((1..1000) x 900000) x 2", "(1..16000000) x 100",
                                  "(1..9) x 100000000 (1..9) x 100000000"])
def test_past_the_limit_nothing_is_expanded(text):
    done = in_little_memory(text)
    assert done.returncode == 2 and "limit of 1000000000" in done.stderr


def test_below_it_the_simulator_streams():
    assert "references\t10000000\n" in in_little_memory("((1..2) x 5000) x 1000").stdout


def test_digits():
    assert steps_of("Frames: 3\nPages: 0172w\n32 | 7.", "--format", "digits") == "0 1 7 2:w 3 2 | 7"
    assert "not a decimal digit" in refusal("12a", "--format", "digits")


@pytest.mark.parametrize("text", ["123412", "3\n12341251", "3 4\n12341251\n", "3\n01723271",
                                  "1234" * 10, "1234" * 20])
def test_digits_run_together_are_refused_with_the_flag_that_reads_them(text):
    assert "--format digits" in refusal(text)


def test_a_long_number_is_a_page_among_its_like_or_if_the_format_says_so():
    assert steps_of("3\n12341251\n700") == "3 12341251 700"
    assert steps_of("3\n12341251", "--format", "pages") == "3 12341251"
