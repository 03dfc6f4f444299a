"""A student's copy: what is cut from it, and that what is left works."""

import json
import os
import re

import pytest

from course import checks, cutting, key, labs, manual
from course.observation import Observation
from course_support import grade, handout, right_sheet, texts_in
from launcher.errors import UsageError
from launcher.host import project
from launcher.options import policies, settings, source
from launcher.runs import engines
from support import ROOT, execute, faultline, json_of, make, output_of, refusal_of

SOURCE = """\
/* An example. */
#include "mm/example.h"

#include "mm/zone.h"

static unsigned calls, seen; /* so far */

/* Only `secret` calls this. */
static int deeper(int n)
{
    return n + 1;
}

static int secret(int n)
{
    return deeper(n) * 2;
}

static int given(void)
{
    return 3;
}

static int shared(void)
{
    return seen;
}

/* The contract, which mentions secret. */
int task(int first,
         int second)
{
    if (first) {
        calls++;
    }
    return secret(first) + given() + shared();
}

int other(void)
{
    return shared();
}
"""


def test_cutting_takes_the_body_and_its_private_helpers():
    cut = cutting.cut("example.c", SOURCE, ["task"], ["given"], lambda name, body: "    stop();\n")
    assert list(cutting.functions(cut.text)) == ["given", "shared", "task", "other"]
    assert "calls this" not in cut.text and "deeper(n) * 2" in cut.removed
    assert ("mentions secret. */\nint task(int first,\n         int second)\n"
            "{\n    (void)given;\n    (void)calls;\n    stop();\n}\n") in cut.text
    assert '\n\n#include "lib/upcalls.h"\n#include "mm/zone.h"\n\n' in cut.text


def test_cutting_a_function_that_is_gone():
    with pytest.raises(UsageError, match="example.c has no function tusk"):
        cutting.cut("example.c", SOURCE, ["tusk"], [], lambda name, body: "")


def test_a_page_loses_only_the_listing_that_quotes_the_solution():
    secrets = manual.telling_lines("    frame = obtain_one(fault);\n    return frame;\n"
                                   "    in_both_places(fault);\n", ["in_both_places(fault);"])
    page = ("```\n73  frame = obtain_one(fault);\n74  if (!frame)\n```\n"
            "See `frame = obtain_one(fault);`.\n```\nin_both_places(fault);\n```\n")
    fitted = manual.without_quotations(page, secrets)
    assert "obtain_one" not in fitted and "!frame" not in fitted and "in_both_places" in fitted


def test_every_target_that_make_offers_is_there(tmp_path):
    copy = handout(tmp_path / "my lab, v2", 2)
    targets = re.findall(r"^  make (\S+)", make("help", root=copy).stdout, re.MULTILINE)
    assert "test" in targets and make("--dry-run", *targets, root=copy).returncode == 0


def test_a_solved_handout_earns_every_point_by_its_own_key(tmp_path):
    copy, lab = handout(tmp_path / "lab", 2, "--seed", 77), labs.find("2")
    assert json_of("sim", "1 2", root=copy)["policy"] == "fifo"
    assert not [name for name in ("second-chance", "nbit-clock", "wsclock", "nfu")
                if (copy / f"mm/policy/{name}.c").exists()]
    for name in lab.files():
        (copy / name).write_text((ROOT / name).read_text())

    (copy / lab.answers_file).write_text(right_sheet(lab, 77))
    assert [file.name for file in copy.glob(".github/workflows/*")] == ["grade.yml"]
    workflow = (copy / ".github/workflows/grade.yml").read_text()
    for command in re.findall(r"run: (.*)", workflow):
        done = execute("sh", "-c", command, cwd=copy)
        assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.endswith("Score: 100/100\n")
    assert (copy / re.search(r"path: (.*)", workflow)[1]).exists()

    assert "its own seed, 77" in refusal_of("grade", "--seed", 78, root=copy)
    assert "needs the full tree" in refusal_of("handout", tmp_path / "another", 2, root=copy)
    stored = copy / lab.folder / "key.json"
    stored.write_text(stored.read_text().replace('"version": 1', '"version": 2'))
    assert "format version 2" in refusal_of("grade", root=copy)


def test_refusals_leave_everything_as_it_was(tmp_path, tree):
    (tmp_path / "notes").write_text("mine")
    assert "not an empty folder" in refusal_of("handout", tmp_path, 2)
    assert "not an empty folder" in refusal_of("handout", tmp_path / "notes", 2)
    assert "no lab '12'" in refusal_of("handout", tmp_path / "new", 12)

    file = tree / "mm/evict.c"
    file.write_text(re.sub(r"\bevict\(", "expel(", file.read_text()))
    assert "mm/evict.c has no function evict" in refusal_of("handout", tmp_path / "new", 3,
                                                            root=tree)
    assert not (tmp_path / "new").exists() and (tmp_path / "notes").read_text() == "mine"


def test_what_an_instructor_leaves_in_the_tree_is_not_handed_out(tmp_path, tree):
    solution = (tree / "mm/policy/clock.c").read_text()
    (tree / "submissions/ada").mkdir(parents=True)
    for name in ("submissions/ada/clock.c", "marks.csv", "labs/marks.csv", "docs/answers.md",
                 "SOLUTIONS.md", "mm/policy/clock.c~", "mm/policy/mine.c"):
        (tree / name).write_text(solution)
    assert "mine.c has a copy of choose_victim" in refusal_of("handout", tmp_path / "new", 2,
                                                              root=tree)
    assert not (tmp_path / "new").exists()
    (tree / "mm/policy/mine.c").unlink()
    output_of("handout", tmp_path / "new", 2, root=tree)
    assert solution not in texts_in(tmp_path / "new").values()
    assert make("install", f"PREFIX={tmp_path}/prefix", root=tree).returncode == 0
    assert [path.name for path, text in texts_in(tmp_path / "prefix").items()
            if text == solution] == ["clock.c"]


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="it asks git which files are ours")
def test_every_file_that_git_tracks_is_known_for_ours():
    tracked = execute("git", "ls-files", cwd=ROOT, check=True).stdout.splitlines()
    assert {name for name in tracked if (ROOT / name).exists()} - set(project.files()) == {
        name for name in tracked if name.startswith("labs/solutions/")}


def test_from_an_installed_copy(tmp_path):
    assert make("install", f"PREFIX={tmp_path}/prefix").returncode == 0
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache")}
    output_of("handout", "lab", 6, root=tmp_path / "prefix/share/faultline", cwd=tmp_path,
              env=environment)
    assert not (tmp_path / "lab/.installed").exists()
    assert "mine.c is not written yet" in refusal_of("sim", "--policy", "mine", "1 2 3 4",
                                                     root=tmp_path / "lab", status=125)


def test_a_closed_handout_says_why_a_policy_is_absent_and_its_demos_go_on(tmp_path):
    closed, copy = handout(tmp_path / "closed", 1, "--closed"), handout(tmp_path / "lab", 2)
    assert "marks of lab 6" in refusal_of("sim", "--policy", "CAR", "1 2", root=closed)
    assert "give lab 2 away" in refusal_of("run", "--policy", "not-frequently-used", "hello",
                                           root=copy)
    kept = {path.stem for path in closed.glob("mm/policy/*")}
    assert "lru" in kept and kept == set(policies.names()) - set(labs.find("6").listed("leave-out"))
    (copy / "mm/policy/aging.c").write_text((ROOT / "mm/policy/aging.c").read_text())
    done = faultline("demo", "forgetting", "--json", root=copy)
    assert done.returncode == 0 and "leaves out the policy nfu" in done.stderr
    assert {each["series"] for each in json.loads(done.stdout)["results"]} == {"aging"}


def test_grade_warns_of_work_that_will_not_be_handed_in(tmp_path):
    copy = handout(tmp_path / "lab", 6)
    for name in "mm/policy/mine.c", "mm/kit/queue.c", "mm/policy/helper.h":
        with (copy / name).open("a") as file:
            file.write("/* mine */\n")
    (copy / "mm/pool.c").write_bytes((ROOT / "mm/pool.c").read_bytes().replace(b"\n", b"\r\n"))
    said = grade("--only", "skewed", root=copy)["output"]
    assert re.findall(r"You have (.*?)\. That", said) == [
        "changed mm/kit/queue.c", "added mm/policy/helper.h"]


def test_no_policy_in_the_handout_of_lab_6_earns_more_than_60_points():
    lab = labs.find("6")
    tests = [test for test in lab.items("test", 1) if "goal" in test.fields]
    results, scores = key.Key(lab).for_tests(tests), dict.fromkeys(policies.names(), 0)
    for test in tests:  # the yardsticks have written the workloads
        workload = source.from_file(str(ROOT / test.command.split()[-1]), "--tick", "100")
        for name in policies.names():
            run = engines.simulate(settings.configure(name, 64), workload)
            # The lab forbids on_reference, but a student could soon put R in its place.
            seen = Observation("", run.counts, needs_references=run.config.policy.needs_future)
            scores[name] += test.points * checks.judge(test, seen, results).share
    earners = {name for name, score in scores.items() if score > 60}
    assert earners | {"forecast"} == set(lab.listed("leave-out"))  # made for the same task
