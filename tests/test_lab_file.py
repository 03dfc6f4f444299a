"""An instructor's changes to a lab.ini: slips are named, and what is right takes effect."""

import csv
import re
import shutil

import pytest

from course import bench, labs
from course_support import grade
from support import ROOT, copy_tree, faultline, refusal_of

NAME = "labs/2-write-a-policy/lab.ini"
ORIGINAL = (ROOT / NAME).read_text()
TEST = "\n[test new]\npoints = 5\ncommand = run --frames 16 hello\n"
QUESTION = ("\n[question new]\npoints = 5\nask = How many?\n"
            'command = sim "1 2 3 4"\nanswer = faults\n')


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    root = copy_tree(tmp_path_factory.mktemp("labs") / "tree")
    bench.lend_build(root)
    return root


@pytest.mark.parametrize("right, wrong, said", [
    ("[cut]", "[Cut]", "should be cut"),
    ("leave-out", "leave_out", "should be leave-out"),
    ("files =", "file =", "should be files"),
    (" mm/policy/aging.c\n", "\n", "`files` must list it"),
    ("title = Write a policy", "", "[lab] lacks title"),
    ("[test new]", "[Test new]", "should be test"),
    ("[test new]", "[test]", "must be [test NAME]"),
    ("[question new]", "[questions new]", "should be question"),
    ("[question new]", "[question LRU faults]", "a name unlike the others"),
    ("hello\n", "hello\ncount = faults 80-120%\n", "should be counts"),
    ("hello\n", "hello\ncounts = faults 80 to 120\n", "counts must be ranges"),
    ("hello\n", "hello\ncounts = page-outs 80-120%\n", "did you mean page_outs?"),
    ("hello\n", "hello\ngoal = falts 4 x 9\n", "did you mean faults?"),
    ("hello\n", "hello\ngoal = faults 4 x 9\n", "a goal that this tree meets already"),
    ("hello\n", "hello\ngoal = faults 4.5\n", "such as faults 4 x {pages}"),
    ("run --frames 16", "run --frmes 16", "did you mean --frames?"),
    ("run --frames 16", "run --policy clok", "did you mean clock?"),
    ("run --frames 16", "compare", "a sim, refs or run command"),
    ('"1 2 3 4"', '"1 2 3 4', "No closing quotation"),
    ('"1 2 3 4"', '"{nothing}"', "[draws] ('nothing')"),
    ('4"\nanswer = faults', '4"\nanswer = fault', "did you mean faults?"),
    ('4"\nanswer = faults', '4"\nanswer = victim 0', "a number from 1"),
    ('4"\nanswer = faults', '4"\nanswer = victim 9', "shows only 1"),
    ('4"\nanswer = faults', '4"', "[question new] lacks answer"),
    ('4"\nanswer = faults', '4"\nanswer = 13', "or no command and a number"),
    ('command = sim "1 2 3 4"\n', "", "needs either a command"),
    ('command = sim "1 2 3 4"\nanswer = faults', "answer = 7 / 2", "7 / 2, but it may have only"),
    ("hello\n", "hello\nhiden = yes\n", "should be hidden"),
    ("hello\n", "hello\nhidden = maybe\n", "hidden must be yes or no"),
    ("ask = How many?", "ask = How many?\nwithin = 2.5%", "such as 2 or 10%"),
])
def test_a_slip_is_named_and_no_handout_is_made(copy, tmp_path, right, wrong, said):
    text = ORIGINAL + TEST + QUESTION
    assert text.count(right) == 1
    (copy / NAME).write_text(text.replace(right, wrong))
    message = refusal_of("handout", tmp_path / "lab", 2, root=copy)
    assert said in message and NAME in message and not (tmp_path / "lab").exists()


def test_no_autograder_is_made_from_a_slip(copy, tmp_path):
    (copy / NAME).write_text(ORIGINAL + QUESTION.replace("= faults", "= fault"))
    assert NAME in refusal_of("grade", 2, "--gradescope", tmp_path / "a.zip", root=copy)


@pytest.mark.parametrize("counts", ["faults 200-300%", "faults 200%-300%", "faults 200 – 300 %"])
def test_a_range_however_it_is_typed(copy, counts):
    typed = TEST.replace("run ", "tools/faultline run ")
    (copy / NAME).write_text(f"{ORIGINAL}{typed}counts = {counts}\n")
    assert grade(2, "--only", "new", root=copy)["score"] == 1.25


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_saved_on_windows(copy, tmp_path, encoding):
    text = ORIGINAL + QUESTION.replace("How many?", "Bélády’s count?")
    (copy / NAME).write_bytes(text.replace("\n", "\r\n").encode(encoding))
    done = faultline("handout", tmp_path / "lab", 2, root=copy)
    assert ("is not UTF-8" in done.stderr) == (encoding == "cp1252")
    assert "# Bélády’s count?\n" in (tmp_path / "lab" / NAME).with_name("answers.txt").read_text()


def test_a_key_of_the_instructors_own_is_only_noted(copy):
    (copy / NAME).write_text(f"{ORIGINAL}{QUESTION}reviewed = in May\n")
    done = faultline("grade", 2, "--only", "new", root=copy)
    assert done.returncode == 0 and "'reviewed', which means nothing here" in done.stderr


def test_a_new_tolerance_outweighs_the_stored_key(copy, tmp_path):
    (copy / NAME).write_text(ORIGINAL.replace("= 16 - {idle}", "= 16 - {idle}\nwithin = 2"))
    right = 16 - int(labs.find("2").drawn(1)["idle"])
    (tmp_path / "answers.txt").write_text(f"seed: 1\nticks-to-forget: {right + 1}")
    assert grade(2, "--only", "to-forget", "--submission", tmp_path, root=copy)["score"] == 5


SECRETS = """[lab]
title = Secrets
files = mm/policy/clock.c
[test open]
points = 10
command = sim --policy clock "1 2 3 4"
# The trap is 71717.
[test trap]
points = 20
hidden = yes
command = sim --policy clock "1 2 71717 4"
[question pencil]
points = 4
ask = How many bits?
answer = 81818
within = 1
[question thought]
points = 2
ask = How many faults do five pages take?
command = sim "1 2 3 4 91919"
answer = faults
show-command = no
[question later]
points = 1
ask = How many more?
answer = 61616
hidden = yes
[question old]
points = 7
ask = How many faults?
command = sim "51515 2"
answer = faults
released = yes
"""


def test_a_handout_holds_no_hidden_test_and_no_sealed_answer(copy, tmp_path):
    (copy / NAME).write_text(SECRETS)
    assert faultline("handout", tmp_path / "lab", 2, root=copy).returncode == 0
    folder = (tmp_path / "lab" / NAME).parent
    assert not re.search(r"\b[5-9]1[5-9]1[5-9]\b|trap",
                         "".join(path.read_text() for path in folder.iterdir()))
    sheet = folder / "answers.txt"
    assert re.findall(r"(?m)^(\w+):$", sheet.read_text()) == ["pencil", "thought", "later"]
    sheet.write_text("seed: 1\npencil: 81819\nthought: 6\nlater: 61616")
    bench.lend_build(tmp_path / "lab")
    own = grade(root=tmp_path / "lab")
    assert (own["score"], own["max_score"]) == (14, 16) and "Another 21 points" in own["output"]
    assert "91919" not in str(own)
    marked = grade(2, "--submission", tmp_path / "lab", root=copy)
    assert marked["score"] == 35 and "35" not in marked["output"]
    hidden = [test["name"] for test in marked["tests"] if test["visibility"] == "after_published"]
    assert hidden == ["Lab 2, trap", "Lab 2, questions: later"]


@pytest.mark.parametrize("sheet, score", [("old: 2", 7), ("old: 2\nthought: 5", 2), ("old:", 0)])
def test_a_sheet_with_the_released_names_is_marked_by_those(copy, tmp_path, sheet, score):
    (copy / NAME).write_text(SECRETS)
    (tmp_path / "answers.txt").write_text(f"seed: 1\n{sheet}")
    results = grade(2, "--only", "questions", "--submission", tmp_path, root=copy)
    assert (results["score"], results["max_score"]) == (score, 7)
    assert ("an earlier release" in results["output"]) == (score == 7)


def test_a_class_with_sheets_of_both_kinds(copy, tmp_path):
    (copy / NAME).write_text(SECRETS)
    for name, sheet in ("ada", "old: 2"), ("bob", "thought: 5"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "answers.txt").write_text(f"seed: 1\n{sheet}")
    marks = faultline("grade", 2, "--only", "questions", "--class", tmp_path, root=copy).stdout
    assert [(row["lab 2, questions: old"], row["lab 2, questions: thought"])
            for row in csv.DictReader(marks.splitlines())] == [("7", ""), ("", "2")]


COUNTING = """#include "mm/mechanism.h"
static uint32_t on;
static uint64_t starts;
static void start(void) { starts = 7; }
MECHANISM(counting) = {.settings = {{"counting", &on, 0, 1, "counts"}},
                       .counters = {{"starts", &starts, "starts"}}, .start = HOOK(start)};
"""
COUNTED = """[lab]
title = Count
files = mm/mechanism/counting.c
switch = counting
solution = labs/2-write-a-policy/solved.txt
[start]
mm/mechanism/counting.c = solved.txt
[test fixed]
points = 1
command = run --set counting=1 hello
fixed = starts 7-8
[test near]
points = 2
command = run --set counting=1 hello
counts = starts 100-100%
[question asked]
points = 4
ask = How many starts?
command = run --set counting=1 hello
answer = starts
"""


@pytest.mark.parametrize("right, wrong, score, said", [
    ("= 7", "= 8", 5, "starts should be exactly 7, not 8."),
    ('{"starts"', '{"begins"', 4, "needs a counter named starts")])
def test_a_counter_of_the_students_mechanism(copy, tmp_path, right, wrong, score, said):
    (copy / NAME).write_text(COUNTED)
    (copy / NAME).with_name("solved.txt").write_text(COUNTING)
    (tmp_path / "counting.c").write_text(COUNTING.replace(right, wrong))
    (tmp_path / "answers.txt").write_text("seed: 1\nasked: 7")
    results = grade(2, "--submission", tmp_path, root=copy)
    assert results["score"] == score and said in str(results)


def test_no_autograder_is_made_that_would_need_the_solution(copy, tmp_path):
    (copy / NAME).write_text(COUNTED)
    (copy / NAME).with_name("solved.txt").write_text(COUNTING)
    assert "[test near] takes its right result from the solution" in refusal_of(
        "grade", 2, "--gradescope", tmp_path / "a.zip", root=copy)


MOVED = """[lab]
title = Free frames
files = mm/frame.c mm/share.c mm/evict.c
[cut]
mm/frame.c = frame_take_free
mm/share.c = share_donor
mm/evict.c = evict frame_obtain
[test sorts]
points = 5
command = run --policy clock --frames 16 sort 20
"""


def test_a_function_that_has_moved_is_cut_and_handed_in_where_it_is_now(copy, tmp_path):
    homes = ["mm/allocation/frame_shares.c", "mm/evict.c", "mm/frame_obtain.c"]
    (copy / NAME).write_text(MOVED)
    assert faultline("handout", tmp_path / "lab", 2, root=copy).returncode == 0
    assert [str(path.relative_to(tmp_path / "lab"))
            for path in sorted(tmp_path.glob("lab/mm/**/*.c"))
            if labs.UNWRITTEN in path.read_text()] == homes
    (tmp_path / "ada").mkdir()
    for name in homes:
        shutil.copy(ROOT / name, tmp_path / "ada")
    results = grade("--submission", tmp_path / "ada", 2, root=copy)
    assert results["score"] == 5 and "mm/" not in str(results)


@pytest.mark.parametrize("name", ["nowhere", "configure"], ids=["gone", "in several files"])
def test_a_function_that_cannot_be_found_is_named(copy, tmp_path, name):
    (copy / NAME).write_text(MOVED.replace("share_donor", name))
    assert f"cuts {name} from mm/share.c" in refusal_of("handout", tmp_path / "lab", 2, root=copy)
