"""The grade command: what it reports, a class, and Gradescope's autograder."""

import csv
import json
import os
import re
import shutil
import zipfile
from xml.etree import ElementTree

import pytest

from course import bench, checks, draws, labs
from course.observation import Observation
from course_support import grade, outputs, right_sheet, submit
from support import ROOT, execute, faultline, refusal_of


def test_draws_stay_as_they_are_for_handouts_already_given_out():
    assert labs.find("1").drawn(1)["reads"] == "5 6 5 6 5 6 1 5 4 6 4 5 4 6 2 3"
    assert draws.workload("skewed", 1).split()[:6] == "6 1 10 14 3 6".split()
    assert draws.workload("scans", 1).split()[-1] == "14"


def test_the_manuals_example_is_a_lab(tree):
    bench.lend_build(tree)
    (tree / "labs/12-sieve").mkdir()
    example = re.search(r"(?s)```ini\n(.*?)```", (ROOT / "docs/instructors.md").read_text())[1]
    (tree / "labs/12-sieve/lab.ini").write_text(example)
    assert grade(12, root=tree)["score"] == 100


def test_trouble_in_one_file_costs_only_its_own_tests(tmp_path):
    submit(tmp_path / "in", 2, clock__choose_victim="return oops;")
    results = grade(2, "--only", "the ", "--submission", tmp_path / "in", "--junit",
                    tmp_path / "results.xml")
    failed = outputs(results)
    assert results["score"] == 21 and all(name.startswith("clock") for name in failed)
    assert not any("Hint:" in said for said in failed.values())
    first, *others = failed
    assert len(re.findall(r"policy/clock.c:\d+:\d+: error.*oops", failed[first])) == 1
    assert {failed[name] for name in others} == {f"It does not build: see `{first}`."}
    failure = ElementTree.parse(tmp_path / "results.xml").find("*/testcase/failure")
    assert "oops" in failure.text


@pytest.mark.parametrize("said, is_wrong", [
    ("stress: wrong contents at 30000000, in page 2: expected version 1", True),
    ("matrix: cell 7 holds 00000000, not fffffff8", True),
    ("sort: after sorting, place 3 holds 0", True),
    ("patterns: line 9: expected 33, found 0: *page_at(page)", True),
    ("patterns: line 9: expected 1, found 0: page_at(page)[WORDS / 2]++\nmore", True),
    ("kernel panic: frames_merge needs two frames with equal bytes, but frames 7 and 9", True),
    ("stress: line 9: expected 0, found 139: ending(children[0])", False),
    ('the build failed:\n  3 | panic("wrong contents")', False),
])
def test_what_counts_as_wrong_contents(said, is_wrong):
    assert checks.has_wrong_contents(Observation(said)) == is_wrong


def test_wrong_contents_cap_the_mark_even_if_a_panic_follows(tree, tmp_path):
    bench.lend_build(tree)
    (tree / "labs/12-cap").mkdir()
    (tree / "labs/12-cap/lab.ini").write_text(
        "[lab]\ntitle = Cap\nfiles = user/sort.c mm/policy/aging.c\n"
        "[test one]\npoints = 90\ncommand = run --policy aging hello\n"
        "[test two]\npoints = 10\ncommand = run --policy aging sort 2\n")
    submit(tmp_path / "in", 2, aging__on_tick='static int n; if (++n > 30) panic("late");')
    (tmp_path / "in/sort.c").write_text("""#include "user/runtime/cases.h"
        int main(int count, char **words) { SPAWN(wrong_stamp(0, 0, 0, 1)); for (;;); }""")
    results = grade(12, "--submission", tmp_path / "in", root=tree)
    assert results["score"] == 50 and outputs(results)["two"].startswith("kernel panic: late")
    assert "`two`, so the lab's mark is capped at 50" in results["output"]


@pytest.mark.parametrize("only, warned", [("clock: a second chance", False), ("clock:", True)])
def test_several_hints_come_with_a_warning(only, warned, tmp_path):
    submit(tmp_path, 2, clock__choose_victim="return hand_advance(pool);")
    said = faultline("grade", 2, "--only", only, "--submission", tmp_path).stdout
    assert "Hint: " in said and ("Fix the first failure first" in said) == warned


def test_the_full_tree_is_not_its_own_yardstick(tree):
    bench.lend_build(tree)
    submit(tree / "mm/policy", 2, clock__choose_victim="return hand_advance(pool);")
    assert "clock: a second chance" in outputs(grade("--only", "second chance", root=tree))


def test_a_class(tmp_path):
    folder, lab = tmp_path / "class, 2026", labs.find("2")
    answer = right_sheet(lab, 55).splitlines()[1]
    submit(folder / "=1+1", 2)
    (folder / "=1+1/answers.txt").write_text(f"seed: 55\r\n{answer}\r\n", "utf-16")

    nested = folder / "Zoë, A/lab2"
    submit(nested / "mm/policy", 2, aging__on_tick='panic("no");')
    (nested / "kernel").mkdir()
    (nested / "kernel/clock.c").write_text("#error not one of the lab's files")
    (nested / "mm/policy.h").write_text("#error nor is this")

    submit(folder / "build", 2, clock__choose_victim="return oops;")
    (folder / "build/answers.txt").write_text("seed: 1\nthird-victim: many")

    (folder / "linked").mkdir()
    (folder / "linked/clock.c").symlink_to(ROOT / "mm/policy/clock.c")
    (folder / "linked/mm").symlink_to(ROOT / "mm")
    (folder / "alias").symlink_to(folder / "=1+1")

    done = faultline("grade", 2, "--class", folder, "--output", tmp_path / "marks.csv")
    assert done.returncode == 0 and "alias is not a plain folder" in done.stderr
    with open(tmp_path / "marks.csv", encoding="utf-8-sig", newline="") as file:
        rows = {row["student"]: row for row in csv.DictReader(file)}
    assert {name: float(row["score"]) for name, row in rows.items()} == {
        "'=1+1": 85, "Zoë, A": 40, "build": 40, "linked": 0}
    assert rows["'=1+1"]["lab 2 seed"] == "55" and rows["'=1+1"]["notes"] == ""
    assert "like that of the tree's solution" in rows["'=1+1"]["similar"]
    assert "lab 2, 4 of 4: " in done.stderr
    assert "clock.c was not taken: it is a link" in rows["linked"]["notes"]
    assert "aging.c was not taken: it was not handed in" in rows["linked"]["notes"]
    assert re.fullmatch(r"It does not build: mm/policy/clock.c:.*oops.* `third-victim:` needs "
                        r"one whole number, not 'many'.", rows["build"]["notes"])


def test_the_gradescope_autograder(tmp_path):
    assert faultline("grade", 2, "--seed", 8, "--gradescope", tmp_path / "a.zip").returncode == 0
    home = tmp_path / "autograder"
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(home / "source")
    bench.lend_build(home / "source/faultline")
    shutil.copy(home / "source/run_autograder", home)
    submit(home / "submission", 2, clock__choose_victim='panic("\\033[2J<b>");')
    for script in "source/setup.sh", "run_autograder":
        done = execute("sh", home / script, env={**os.environ, "AUTOGRADER": str(home)})
        assert done.returncode == 0, done.stdout + done.stderr
    results = json.loads((home / "results/results.json").read_text())
    assert (results["score"], results["max_score"]) == (40, 100)
    assert labs.find("2").drawn(8)["long"] in outputs(results)["clock: on the MMU"]
    assert r"\x1b[2J<b>" in outputs(results)["clock: a second chance"]


@pytest.mark.parametrize("words, said", [
    ("12", "no lab '12'"), ("--only zebra", "no test has 'zebra'"),
    ("--class .", "needs a lab's number"),
    ("2 --class mk", "one for each student"), ("2 --class . --json", "cannot go with --class"),
    ("2 --submission nowhere", "not a folder"), ("2 --output marks.csv", "CSV of --class"),
    ("2 --junit nowhere/results.xml", "No such file"),
])
def test_refusals(words, said):
    assert said in refusal_of("grade", *words.split(), cwd=ROOT)
