"""What each kind of work earns in each lab: the full tree, an untouched handout, and mistakes.

The grader runs inside the tests' own process, and so finds each right result once for them all.
"""

import functools
import json
import re
import shlex
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

import wrong_solutions
from course import bench, checks, cutting, exports, grader, handed_in, key, labs, reports
from course.handout import write_source
from course.observation import Observation
from course_support import LABS, grade, handout, outputs, submit, texts_in
from launcher import cli
from support import ROOT, faultline, make

HAS_SOLUTIONS = (ROOT / "labs/solutions").is_dir()


def test_the_full_tree_earns_every_point(tmp_path, capsys):
    status = cli.dispatch(["grade", "--json", "--junit", str(tmp_path / "results.xml")])
    results = json.loads(capsys.readouterr().out)
    assert (outputs(results), status) == ({}, 0)
    assert results["score"] == results["max_score"] == (1100 if HAS_SOLUTIONS else 800)
    assert sum(test["max_score"] for test in results["tests"]) == results["max_score"]
    report = ElementTree.parse(tmp_path / "results.xml")
    assert len(report.findall("*/testcase")) == len(results["tests"])
    assert not report.findall(".//failure")


@pytest.mark.parametrize("number", LABS)
def test_an_untouched_handout(number, tmp_path):
    copy = handout(tmp_path / "my lab, v2", number)
    lab, texts = labs.find(str(number)), texts_in(copy)
    assert not (copy / ".git").exists() and not (copy / "tests").exists()
    assert [path.parent.name for path in copy.glob("labs/*/lab.ini")] == [lab.folder[5:]]

    for file, names in lab.cuts().items():
        whole = cutting.functions((ROOT / file).read_text())
        for name in names:
            assert not [path for path, text in texts.items() if whole[name]["body"] in text]
    for solution in ROOT.glob("labs/solutions/*.c"):
        assert not [path for path, text in texts.items() if solution.read_text()[-400:] in text]
    for page in copy.rglob("*.md"):
        assert not re.search(r"`tests/|make (pytest|stress|fuzz)", texts[page]), page
        for target in re.findall(r"\]\((?!\w+:)([^)#]+)", texts[page]):
            in_full_tree = ROOT / page.parent.relative_to(copy) / target
            assert (page.parent / target).exists() or not in_full_tree.exists(), (page, target)

    built = make("all", "--jobs=2", root=copy)
    assert (built.returncode, built.stderr) == (0, "")

    results = grade(root=copy)
    assert results["max_score"] == 100 and results["score"] <= 10
    for test in results["tests"]:
        assert re.search(rf"lab {number}: \w+ in \S+ is not written yet|No answer|closes 0% of",
                         test["output"])

    booted = faultline("run", "hello", root=copy)
    assert booted.returncode == (125 if number in (3, 7, 8) else 0), booted.stderr


def test_without_their_solutions_the_extensions_are_skipped_and_can_still_be_graded(tmp_path):
    submit(tmp_path / "in", 10)
    assert cli.dispatch(["grade", "10", "--gradescope", str(tmp_path / "a.zip")]) == 0
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(tmp_path)
    root = tmp_path / "faultline"
    (root / "tools/faultline").chmod(0o755)
    bench.lend_build(root)
    done = faultline("grade", 9, 10, 11, root=root)
    assert (done.returncode, done.stderr.count("is skipped")) == (0, 3)
    assert grade(10, "--only", "come back", "--submission", tmp_path / "in", root=root)["score"] > 0
    (root / "mm/fault.c").write_text("oops")
    assert faultline("grade", 9, root=root).returncode == 125


# ---- Mistakes ----

class SoundHost(bench.Bench):
    """test_grade_host.py tests the proof that the host works, which follows every lost point."""

    def prove_host(self):
        return 0


@pytest.fixture(scope="module")
def copy_for(tmp_path_factory):
    """Each lab has one handout for all its mistakes, so that each compiles only what it changes."""
    home = tmp_path_factory.mktemp("mistakes")

    @functools.cache
    def copy(number):
        lab, folder = labs.find(str(number)), home / str(number)
        write_source(lab, folder)
        solution = exports.one_student(submit(home / f"solution {number}", number))
        notes = handed_in.take_files(lab, exports.opened(solution, home)[1], folder)
        assert notes == [f"{lab.answers_file} was not taken: it was not handed in."]
        bench.lend_build(folder)
        return folder

    yield copy
    shutil.rmtree(home)


@pytest.fixture
def mark(copy_for, tmp_path):
    """What `grade --json --only` gives for the files in tmp_path."""
    def results(number, only, seed=1):
        lab, copy = labs.find(str(number))._replace(only=only), copy_for(number)
        for name in lab.files():
            text = (tmp_path / Path(name).name).read_text()
            if text != (copy / name).read_text():
                (copy / name).write_text(text)
        return reports.as_gradescope([grader.grade(lab, SoundHost(copy), key.Key(lab), seed)])

    return results


def replace(file, right, wrong):
    assert file.read_text().count(right) == 1
    file.write_text(file.read_text().replace(right, wrong))


@pytest.mark.parametrize("mistake", wrong_solutions.WRONG)
def test_a_wrong_solution_is_told_why(mistake, mark, tmp_path):
    number, test, cause, bodies = wrong_solutions.WRONG[mistake]
    submit(tmp_path, number, **bodies)
    said = outputs(mark(number, test))[test]
    assert re.search(cause, said) and "To see it: tools/faultline " in said, said


@pytest.mark.parametrize("slip", wrong_solutions.SLIPS)
def test_a_slip_costs_points_and_gets_a_hint(slip, mark, tmp_path):
    number, test, name, right, wrong = wrong_solutions.SLIPS[slip]
    replace(submit(tmp_path, number) / Path(name).name, right, wrong)
    [said] = outputs(mark(number, test)).values()
    assert ("Hint: " in said) != ("a null pointer" in said) and "the build failed" not in said


@pytest.mark.parametrize("slip", wrong_solutions.LATER_SLIPS)
def test_a_slip_in_a_later_lab_leads_to_its_cause(slip, mark, tmp_path):
    number, test, name, right, wrong, cause = wrong_solutions.LATER_SLIPS[slip]
    replace(submit(tmp_path, number) / name, right, wrong)
    [said] = outputs(mark(number, test)).values()
    assert re.search(cause, said, re.DOTALL), said


def test_a_turn_that_ends_before_its_process_has_run_is_a_hang(mark, copy_for, tmp_path):
    replace(submit(tmp_path, 5) / "load_control.c", "state->suspended_at = space->time_ns;", "")
    limits = copy_for(5) / "tools/course/probe.py"
    replace(limits, '"run": 10}', '"run": 2}')
    [said] = outputs(mark(5, "turns: shorter than")).values()
    replace(limits, '"run": 2}', '"run": 10}')
    assert said.startswith("it hangs") and "Hint: " in said


def test_a_hang_costs_only_its_own_test_and_says_where_it_is(mark, copy_for, tmp_path):
    submit(tmp_path, 2, aging__choose_victim="""
        while (bits == 2)
            __asm__ volatile("");
        return pool_lowest(pool, history);""")
    [(name, said)] = outputs(mark(2, "counter")).items()
    assert name == "aging: a narrow counter" and said.startswith("it hangs")
    assert re.search(r"Where: .*\n.* choose_victim at aging.c", said)
    shown = shlex.split(said.partition("To see it: tools/faultline ")[2])
    done = faultline(*shown, root=copy_for(2))
    assert done.returncode == 124 and "choose_victim" in done.stderr


def test_a_failed_test_shows_what_was_printed_and_a_null_pointer_gets_no_hint(mark, tmp_path):
    submit(tmp_path, 2, clock__choose_victim="""
        for (int i = 0; i < 5000; i++)
            printf("line %d\\n", i);
        return queue_next(NULL);""")
    for said in outputs(mark(2, "clock: ")).values():
        assert "a null pointer" in said and "Hint:" not in said
        assert re.search(r"It printed:\n  line 0\n(.*\n){9}  \.\.\.\n(.*\n){9}  line 4999\n", said)


def test_slips_that_the_kernels_build_accepts_cost_nothing(mark, tmp_path):
    """`describe` is also a function of the simulator, and `free` one of the host's C library."""
    file = submit(tmp_path, 9) / "share_pages.c"
    loose = re.sub(r"(?m)^static (?!inline)|HOOK", "", file.read_text())
    file.write_text(loose + 'void describe(void) {}\nvoid free(void *p) { panic("free"); }\n'
                    '_Static_assert(sizeof(void *) == 4, "32 bits");\n')
    assert outputs(mark(9, "only read")) == {}
    with (submit(tmp_path, 2) / "clock.c").open("a") as policy:
        policy.write("void describe(void) {}\n")
    assert outputs(mark(2, "clock: a second chance")) == {}


# ---- Lab 6 ----

TELLING = {"phases", "scans", "long scans"}


@pytest.mark.parametrize("policy, lost, said", [
    (wrong_solutions.NEVER_FORGETS, {"phases"}, "able to forget"),
    (wrong_solutions.TUNED_AGING, {"phases", "long scans"}, "able to forget"),
    (wrong_solutions.HEARS_EVERY_REFERENCE, TELLING, "No MMU could call on_reference"),
], ids=["never forgets", "is aging, tuned", "hears every reference"])
def test_a_policy_that_does_not_win_the_contest(policy, lost, said, mark, tmp_path):
    (tmp_path / "mine.c").write_text(policy)
    failed = outputs(mark(6, "workloads", seed=31))
    assert {name for name in TELLING if f"workloads: {name}" in failed} == lost
    assert said in failed["workloads: phases"]


def test_equal_counts_cost_no_marks(tmp_path):
    assert outputs(grade(6, "--only", "scans", "--submission", submit(tmp_path, 6))) == {}


# ---- Labs 9 and 10 ----

@pytest.mark.parametrize("number, name, goal", [
    (9, "share_pages.c", "restless"), (10, "compressed_memory.c", "packing")])
def test_the_first_design_misses_the_last_goal(number, name, goal, mark, tmp_path):
    shutil.copy(ROOT / "labs/solutions/released" / name, submit(tmp_path, number))
    results = mark(number, goal)
    assert (results["score"], results["max_score"]) == (0, 20)
    assert all("should be" in said for said in outputs(results).values())


def test_the_audit_accepts_a_comparison_by_one_instruction(mark, tmp_path):
    replace(submit(tmp_path, 9) / "share_pages.c", wrong_solutions.COMPARISON, """({
        void *one = frame_bytes(kept), *other = frame_bytes(copy);
        unsigned words = 1024;
        bool differ;
        __asm__("repe cmpsl" : "+S"(one), "+D"(other), "+c"(words), "=@ccne"(differ) : : "memory");
        differ; })""")
    assert outputs(mark(9, "a few kinds")) == {}


# ---- Lab 11 ----

@pytest.mark.parametrize("task, function, body, scores, said", [
    ("turn", "turn", wrong_solutions.SMALL_BLOCKS, range(12, 16), "as many rows of `from`"),
    ("turn", "turn", wrong_solutions.NO_LAST_BLOCK, [0], "wrong contents in row 0"),
    ("turn", "turn", wrong_solutions.CLAIMS_SUCCESS, [0], "wrong contents in row 0, column 0"),
    ("bank", "bank_read", "*account = accounts[number];", [0], "expected a balance of"),
    ("mail", "mail", wrong_solutions.ONLY_RUNS, [0], "must not follow"),
    ("mail", "mail", "to[count] = *from;", [0], "the page allows no access"),
], ids=["small blocks", "no last block", "claims success", "stale balance", "no merge", "crash"])
def test_a_half_way_idea_earns_part_marks_and_a_shortcut_nothing(task, function, body, scores, said,
                                                                 mark, tmp_path):
    submit(tmp_path, 11, **{f"page_less__task_{function}": body})
    results = mark(11, task)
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
