"""One pass by stack distances must give what the simulator gives, one size at a time."""

import random

import pytest

from reader_support import fields
from support import BELADY, TEXTBOOK, built, execute


def curve(text, most):
    done = execute(built("build/host/lru-curve"), most, "--file", "-", input=text)
    assert done.returncode == 0, done.stderr
    return {int(frames): list(map(int, counts)) for frames, *counts in fields(done.stdout, "curve")}


def simulated(text, frames):
    done = execute(built("build/sim/lru"), f"frames={frames}", "--file", "-", input=text)
    counts = dict(fields(done.stdout, "count"))
    return [int(counts[name]) for name in ("faults", "replacements", "page_outs")]


def test_the_textbooks_strings():
    assert curve(TEXTBOOK, 3)[3] == [12, 9, 0]
    assert [counts[0] for counts in curve(BELADY, 6).values()] == [12, 12, 10, 8, 5, 5]


@pytest.mark.parametrize("kinds", ["rrw", "rrrrwwtf", "rwff"])
@pytest.mark.parametrize("pages, length", [(5, 40), (24, 300), (24, 5000), (700, 20000)])
def test_random_traces_with_writes_ticks_and_frees(kinds, pages, length):
    draw = random.Random(length)
    steps = [(draw.choice(kinds), int(pages * draw.random() ** 2)) for _ in range(length)]
    lines = ["t" if kind == "t" else f"{kind} {page:x}" for kind, page in steps]
    references = sum(kind in "rw" for kind, _ in steps)
    text = "\n".join(["faultline-trace 1", *lines, f"end {references}"])

    whole = curve(text, pages + 1)
    for frames in range(1, pages + 2, 1 + pages // 25):
        assert whole[frames] == simulated(text, frames), frames
    assert curve(text, 3) == {frames: whole[frames] for frames in (1, 2, 3)}
