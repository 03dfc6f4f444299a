"""An instructor's changes to a lab.ini: slips are named, and what is right takes effect."""

import shutil

import pytest

from course import bench, labs
from course_support import grade
from support import ROOT, copy_tree, faultline, json_of, refusal_of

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
    ("run --frames 16", "run --frmes 16", "did you mean --frames?"),
    ("run --frames 16", "run --policy clok", "did you mean clock?"),
    ("run --frames 16", "compare", "a sim, refs or run command"),
    ('"1 2 3 4"', '"1 2 3 4', "No closing quotation"),
    ('"1 2 3 4"', '"{nothing}"', "[draws] ('nothing')"),
    ('4"\nanswer = faults', '4"\nanswer = fault', "did you mean faults?"),
    ('4"\nanswer = faults', '4"\nanswer = victim 0', "a number from 1"),
    ('4"\nanswer = faults', '4"\nanswer = victim 9', "shows only 1"),
    ('4"\nanswer = faults', '4"', "[question new] lacks answer"),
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
    (copy / NAME).write_text(ORIGINAL.replace("true LRU take?", "true LRU take?\nwithin = 2"))
    right = json_of("sim", "--policy", "lru", "--frames", 5, labs.find("2").drawn(1)["asked"])
    (tmp_path / "answers.txt").write_text(f"seed: 1\nlru-faults: {right['faults'] + 1}")
    assert grade(2, "--only", "lru-faults", "--submission", tmp_path, root=copy)["score"] == 5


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
