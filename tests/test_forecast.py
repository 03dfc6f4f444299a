"""What `forecast` must manage with any fitted weights, and the program that fits them."""

import random
import re

import pytest

from policy_support import count_faults, simulate
from support import ROOT, built, execute

FRAMES = 64
DRAW = random.Random(1)
WORKLOADS = {
    "a loop": [*range(80)] * 40,
    "back and forth": [*range(80), *range(79, -1, -1)] * 20,
    "skewed": DRAW.choices(range(400), [1 / rank for rank in range(1, 401)], k=20_000),
    "hot and cold": [DRAW.randrange(48) if DRAW.random() < .8 else DRAW.randrange(100, 2100)
                     for _ in range(20_000)],
    "drifting": [step // 20 + int(DRAW.expovariate(1 / 20)) for step in range(20_000)],
    "each page twice": [page * 977 for step in range(5000) for page in (step + 50, step)],
}


def faults(policy, pages, frames=FRAMES):
    return count_faults(policy, frames, " ".join(map(str, pages)))


@pytest.mark.parametrize("name", WORKLOADS)
def test_it_closes_two_fifths_of_the_gap_on_each_kind_of_work(name):
    clock, ours, opt = (faults(policy, WORKLOADS[name]) for policy in ("clock", "forecast", "opt"))
    assert clock - ours > .4 * (clock - opt) > 100


def test_it_loses_little_where_clock_is_as_good_as_any():
    draw = random.Random(2)
    uniform = [draw.randrange(128) for _ in range(20_000)]
    phases = [1000 * phase + draw.randrange(56) for phase in range(20) for _ in range(1500)]
    for pages in uniform, phases:
        assert faults("forecast", pages) <= 1.03 * faults("clock", pages)


def test_it_learns_a_rule_that_no_fitted_weight_knows():
    """Pages come in pairs. Only the one that was not written is used again, 50 steps later."""
    def refaults(steps):
        words = [f"{977 * step + 50_000} {977 * step + 50_400}w {977 * (step - 50) + 50_000}"
                 for step in range(steps)]
        return count_faults("forecast", FRAMES, " ".join(words)) - 2 * steps - 50

    early, late = refaults(300), refaults(3300) - refaults(3000)
    assert early > 20 and late < early / 4


def test_it_is_as_good_after_its_clock_has_wrapped_round():
    """That takes 16,384 turns."""
    first, both = (count_faults("forecast", 4, f"(1..5) x {rounds}") for rounds in (60_000, 90_000))
    assert first > 4 * 16_384 and both - first <= .51 * first < .51 * 60_000 * 1.5


def test_ticks_change_nothing_and_the_numbers_of_pages_do():
    pages = WORKLOADS["drifting"][:2000]
    victims = simulate("forecast", 16, " ".join(map(str, pages))).victims
    assert simulate("forecast", 16, " | ".join(map(str, pages))).victims == victims
    assert faults("forecast", [977 * page for page in pages], 16) != 16 + len(victims)


@pytest.fixture
def fit(tmp_path):
    def header(text):
        files = [tmp_path / "string", tmp_path / "numbers"]
        execute(built("build/host/prepare"), "--string", files[0], "--numbers", files[1],
                "--file", "-", input=text)
        done = execute(built("build/bench/fit-forecast"), 1, *files)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return header


def test_fitting_gives_a_header_that_holds_what_the_trace_taught(fit, tmp_path):
    def longest_horizon(header):
        return sum(map(int, re.findall(r"(-?\d+)\},", header)))

    scan, loop = fit("1..2000"), fit("(1..12) x 100")
    assert longest_horizon(scan) < 0 < longest_horizon(loop) and fit("1..2000") == scan

    (tmp_path / "mm/policy").mkdir(parents=True)
    (tmp_path / "mm/policy/forecast-weights.h").write_text(loop + "#define IS_NEW\n")
    done = execute("cc", "-Wall", "-Werror", "-fsyntax-only", f"-I{tmp_path}", f"-I{ROOT}", "-xc",
                   "-", input='#include "mm/policy/forecast.c"\nIS_NEW')
    assert done.returncode == 0, done.stderr
