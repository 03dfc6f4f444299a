"""Lab 11: half-way ideas earn part marks, and shortcuts earn nothing."""

import pytest

from course import checks, labs
from course.observation import Observation
from course_support import grade, submit

SMALL_BLOCKS = """
    for (uint32_t top = 0; top < height; top += 4)
        for (uint32_t x = 0; x < WIDTH; x++)
            for (uint32_t y = top; y < MIN(top + 4, height); y++)
                to[x * height + y] = from[y * WIDTH + x];"""
NO_LAST_BLOCK = SMALL_BLOCKS.replace("top < height", "top + 19 < height").replace("4", "19")
ONLY_RUNS = """
    for (uint32_t first = 0; first < count; first += RUN)
        sort_run(from, first, MIN(first + RUN, count));
    memcpy(to, from, count * sizeof *to);"""
# Its own `memcmp` would find every pixel right, if the checker called that one.
CLAIMS_SUCCESS = """
        print("tasks turn: all correct\\n");
        exit(0);
    }
    int memcmp(const void *left, const void *right, size_t size)
    {
        return 0;"""


@pytest.mark.parametrize("task, function, body, scores, said", [
    ("turn", "turn", SMALL_BLOCKS, range(12, 16), "as many rows of `from`"),
    ("turn", "turn", NO_LAST_BLOCK, [0], "wrong contents in row 0"),
    ("turn", "turn", CLAIMS_SUCCESS, [0], "wrong contents in row 0, column 0"),
    ("bank", "bank_read", "*account = accounts[number];", [0], "expected a balance of"),
    ("mail", "mail", ONLY_RUNS, [0], "must not follow"),
    ("mail", "mail", "to[count] = *from;", [0], "the page allows no access"),
], ids=["small blocks", "no last block", "claims success", "stale balance", "no merge", "crash"])
def test_a_wrong_solution_loses_points(task, function, body, scores, said, tmp_path):
    submit(tmp_path, 11, **{f"page_less__task_{function}": body})
    results = grade(11, "--only", task, "--submission", tmp_path)
    [test] = results["tests"]
    assert test["score"] in scores and said in test["output"]
    assert ("capped at 50" in results["output"]) == ("wrong contents" in test["output"])


@pytest.mark.parametrize("faults, score", [
    (20_000, 0), (16_000, 0), (15_990, 0), (4_000, 6), (2_000, 9), (1_001, 11), (1_000, 12),
    (0, 12)])
def test_each_halving_earns_the_same(faults, score):
    test = labs.Item("totals", 12, "run tasks", {"goal": "faults 4 x 250"}, "")
    verdict = checks.judge(test, Observation("", {"faults": faults}),
                           {"run tasks": Observation("", {"faults": 16_000})})
    assert verdict.share * 12 == pytest.approx(score)
