"""A class's work as course systems export it, and what is reported for the instructor to judge."""

import csv
import io
import re
import tarfile
import zipfile

import pytest

from course import exports, labs, likeness, students
from course.grader import Grade
from course_support import submit
from launcher.errors import ToolError, UsageError
from launcher.host import packages
from launcher.options import policies
from support import faultline
from wrong_solutions import NEVER_FORGETS

HONEST = """
static struct frame *choose_victim(struct pool *pool)
{
    unsigned *turns = pool_state(pool), skip = ++*turns % pool_count(pool);
    struct frame *best = hand_peek(pool, skip);

    while (skip-- > 0 && (frame_dirty(best) || frame_value(best) > *turns / 2))
        best = hand_peek(pool, skip);
    frame_set_value(hand_advance(pool), *turns + 3 * frame_referenced(best));
    return best;
}"""


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return data.getvalue()


def tarred(*members, mode="w:gz"):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=mode) as archive:
        for name, contents in members:
            member = tarfile.TarInfo(name)
            if isinstance(contents, str):
                member.type, member.linkname, contents = tarfile.SYMTYPE, contents, b""
            member.size = len(contents)
            archive.addfile(member, io.BytesIO(contents))
    return data.getvalue()


@pytest.fixture(params=["folder", "zip", "zip of a folder"])
def read(request, tmp_path):
    """For each student: the text of each file by its last name, and the notes. It leaves the ids
    in `read.ids`, and the notes on the whole class in `read.notes`."""

    def read(files):
        export, work = tmp_path / "export", tmp_path / "work"
        work.mkdir()
        if request.param == "folder":
            for name, data in files.items():
                (export / name).parent.mkdir(parents=True, exist_ok=True)
                if name.endswith("/"):
                    (export / name).mkdir()
                else:
                    (export / name).write_bytes(data)
        else:
            top = "" if request.param == "zip" else "lab 2/"
            export.write_bytes(zipped({"__MACOSX/._x": b"", **{top + name: data
                                                               for name, data in files.items()}}))
        everyone, notes = students.whole_class(export, work)
        found = [exports.opened(each.work, work) for each in everyone]
        read.ids, read.notes = sorted(each.id for each in everyone), " ".join(notes)
        assert len({each.name for each in found}) == len(found)
        assert set(tmp_path.iterdir()) == {export, work}
        return {name: ({path.name: at.read_text() for path, at in own.items()}, " ".join(notes))
                for name, own, notes in found}

    return read


def test_canvas(read):
    assert read({"lovelaceada_11_501_clock-1.c": b"a", "lovelaceada_11_502_answers.txt": b"b",
                 "o_neil_LATE_12_503_my_lab.zip": zipped({"lab/mm/policy/clock.c": b"c"}),
                 "liwei_13_504_clock.c": b"d", "liwei_14_505_clock.c": b"e"}) == {
        "lovelaceada": ({"clock-1.c": "a", "answers.txt": "b"}, ""),
        "o_neil": ({"clock.c": "c"}, "It was handed in late."),
        "liwei (13)": ({"clock.c": "d"}, ""), "liwei (14)": ({"clock.c": "e"}, "")}
    assert read.ids == ["11", "12", "13", "14"]


WHEN, LATER = "attempt_2026-10-01-23-10-05", "attempt_2026-10-02-08-00-00"
SEPTEMBER = "7-99 - Li - Wei - Sep 24, 2026"


@pytest.mark.parametrize("names, ids", [
    (["anon_aB3xQ_9_clock.c", "LATE_anon_12345_8_clock.c", "anon_aB3xQ_7_a.c",
      "anon_Zk9Pw_text.html"], ["12345", "Zk9Pw", "aB3xQ"]),
    (["ada_1_link.html", "bo_2_text.html", "_3_9_clock.c"], ["1", "2", "3"]),
    (["ada_1_8_lab/clock.c", "ada_1_9_answers.txt", "bo_2_7_clock.c"], ["1", "2"]),
    (["ada_1_8_Bo_2_assignsubmission_file_a.c", "ada_1_9_b.c", "bo_2_7_a.c"], ["1", "2"]),
    (["A_1_assignsubmission_file/a.c", "A_1_assignsubmission_onlinetext/a.html",
      "A_2_assignsubmission_file_B_3_assignsubmission_file_a.c", ".B_4_assignsubmission_file/a.c",
      "Default group_assignsubmission_file/a.c", "Default group_assignsubmission_onlinetext/a"],
     ["", "1", "2", "4"]),
    ([f"Lab_2_1_{user}_{WHEN}_my_clock.c" for user in ("a_li", "b_li", "7")],
     ["7", "a_li", "b_li"]),
    ([f"Lab_2_7_{WHEN}_a.c", f"Lab_2_8_{WHEN}_a.c", "ada_1_2_a.c"], ["1", "7", "8"]),
    ([f"gradebook_OS_Lab_2026-10-03-09-00-00/Lab_ada_{WHEN}_a.c"], ["ada"]),
    (["ada_1_2_a.zip", "ada_1_3_b.zip", "ada_1_4_answers.txt"], ["1"]),
    ([f"Lab_2_ada_{WHEN}_a.c", f"Lab_2_adam_{WHEN}_a.c"], ["ada", "adam"]),
    ([f"Lab_2_ada_{WHEN}_a.c", f"Lab_2_ada_{LATER}_b.c"], ["ada"]),
    ([f"{SEPTEMBER} 926 PM - a - b.c", "8-99 - Li - Wei - 24 sept. 2026 21h26/a.c",
      "7-99 - Wei Li - Sep 25, 2026 100 AM/a.c", "index.html"], ["7", "8"]),
    (["lab_2_1234_ada.zip", "lab_2_5678_bo.zip"], ["", ""]),
    (["ada_2026_10_01.zip", "bo_2026_10_01.zip", "cy_2025_12_31/a.c"], ["", "", "2025"]),
    (["ada_1_2_x/a.c", "ada_1_3_x/a.c"], ["", ""]),
    (["ada/a.c", "bo/", "cy/.git/objects/x"], ["", "", ""]),
    (["docs/clock.c", "ada/clock.c", "bo/clock.c", "solution.c"], ["", "", ""]),
    (["all/ada_1_2_a.c", "all/bo_3_4_a.c", "grades.csv"], ["1", "3"]),
    (["one/ada_1_2_a.c", "one/bo_3_4_a.c", "two/cy_5_6_a.c", "two/ada_1_7_b.c", "di/a.c"],
     ["", "1", "3", "5"]),
    (["ada/run_1_2_out.txt", "ada/run_3_4_out.txt", "ada/a.c", "bo/a.c"], ["", ""]),
], ids=lambda value: value[0])
def test_nobody_is_merged_split_or_dropped(read, names, ids):
    read(dict.fromkeys(names, b""))
    assert read.ids == ids


def test_blackboards_receipt_has_the_name_and_the_user(read):
    assert read({f"Lab_2_s_1_{WHEN}.txt": "Name: Zoë (Z) A (s_1)\r\nAssignment: Lab_2".encode(),
                 f"Lab_2_s_1_{WHEN}_clock.c": b"a", f"Lab_2_s_2_{WHEN}_clock.c": b"b"})[
        "Zoë (Z) A"][0]["clock.c"] == "a"
    assert read.ids == ["s_1", "s_2"]


@pytest.mark.parametrize("first, second", [
    (f"Lab_ada_{WHEN}_", f"Lab_ada_{LATER}_"), (f"{SEPTEMBER} 926 PM/", f"{SEPTEMBER} 1001 PM/"),
    (f"{SEPTEMBER} 1259 AM - ", f"{SEPTEMBER} 111 AM - "),
    ("7-9 - A - 30 Sept. 2026 2359/", "7-9 - A - 1 October 2026 0001/"),
])
def test_the_latest_copy_of_each_file_is_graded(read, first, second):
    (files, notes), = read({first + "lab.zip": zipped({"mm/clock.c": b"old", "aging.c": b"a"}),
                            second + "Clock (1).c": b"new"}).values()
    assert files == {"Clock (1).c": "new", "aging.c": "a"} and "handed in 2 times" in notes


@pytest.mark.parametrize("names, said", [
    (["ada_1_2_clock.c", "ada_1_3_clock.c"], ""),
    (["7-9 - A - 1 Mai 2026 0900/clock.c", "7-9 - A - 2 Mai 2026 0900/clock.c"], "not known"),
])
def test_no_file_takes_the_place_of_another(tmp_path, names, said):
    (tmp_path / "a.zip").write_bytes(zipped(dict.fromkeys(names, b"")))
    (student,), _ = students.whole_class(tmp_path / "a.zip", tmp_path)
    _, files, notes = exports.opened(student.work, tmp_path)
    assert [name.name for name in files] == ["clock.c"] * 2 and said in " ".join(notes)


def test_work_with_one_name_is_graded_apart(read):
    found = read({"ada/clock.c": b"a", "ada.zip": zipped({"clock.c": b"b"}),
                  "ada.tgz": tarred(("clock.c", b"c")), ".bo/clock.c": b"d"})
    assert {name: files["clock.c"] for name, (files, _) in found.items()} == {
        "ada": "a", "ada.zip": "b", "ada.tgz": "c"}
    assert read.notes.count("may be one student's") == 1 and ".bo is not" in read.notes


def test_one_id_with_two_names_gets_a_note(read):
    assert len(read({"ada_1_2_clock.c": b"a", "bo_1_3_clock.c": b"b"})) == 2
    assert "2 rows have the id 1" in read.notes


@pytest.mark.parametrize("name", ["submissions.zip", "cs_101_2026_lab.zip"])
def test_an_export_that_is_still_packed(read, name):
    read({name: zipped({"ada_1_2_clock.c": b"a", "bo_3_4_clock.c": b"b"})})
    assert read.ids == ["1", "3"]


TAR = tarred(("ada.zip", zipped({"a.c": b""})), ("bo.zip", zipped({"b.c": b""})),
             ("ada.zip", zipped({"c.c": b""})), mode="w")


def test_a_tar_is_not_the_zip_at_its_end(tmp_path):
    (tmp_path / "a.tar").write_bytes(TAR)
    assert [each.work.name for each in students.whole_class(tmp_path / "a.tar", tmp_path)[0]] == [
        "ada (2)", "ada", "bo"]


@pytest.mark.parametrize("data", [TAR[:1024], TAR[:1100], TAR[:1024] + b"x" + TAR[1025:],
                                  b"x" + TAR[1:]], ids=len)
def test_a_damaged_tar_does_not_pass_for_a_smaller_class(tmp_path, data):
    (tmp_path / "a.tar").write_bytes(data)
    with pytest.raises(UsageError, match="damaged"):
        students.whole_class(tmp_path / "a.tar", tmp_path)


def test_gradescope(read):
    names = b"---\nsubmission_7:\n  :submitters:\n  - :name: Zo\xc3\xab A\n    :sid: '1'\n" \
            b"  :results:\n    tests:\n    - :name: not a student\n" \
            b"submission_9:\n  :submitters:\n  - :name: Bo\n"
    assert read({"assignment_5_export/submission_metadata.yml": names,
                 "assignment_5_export/submission_7/clock.c": b"a",
                 "assignment_5_export/submission_8/clock.c": b"b"}) == {
        "Zoë A (submission_7)": ({"clock.c": "a"}, ""), "submission_8": ({"clock.c": "b"}, "")}
    assert read.ids == ["", "1"] and "submission_9, which is not in the export" in read.notes


def test_moodle(read):
    assert read({"Zoë A_31_assignsubmission_file_/work.tar.gz": tarred(("./clock.c", b"a")),
                 "Bo B_32_assignsubmission_file_clock.c": b"b"}) == {
        "Zoë A": ({"clock.c": "a"}, ""), "Bo B": ({"clock.c": "b"}, "")}


def test_an_archive_for_each_and_a_folder_for_each(read):
    assert read({"ada.zip": zipped({"lab\\clock.c": b"a", "lab/build/clock.c": b"no"}),
                 "build/mm/clock.c": b"b"}) == {
        "ada": ({"clock.c": "a"}, ""), "build": ({"clock.c": "b"}, "")}


@pytest.mark.parametrize("names", [
    ["mm/policy/clock.c", "labs/answers.txt"], ["clock.c", "old/clock.c", "notes/a.pdf"],
    ["lab2/mm/policy/clock.c", "lab2/docs/a.md"], ["ada_1_2_clock.c"],
], ids=str)
@pytest.mark.parametrize("is_packed", [False, True])
def test_a_class_of_one_is_no_wrapper(tmp_path, names, is_packed):
    (tmp_path / "a.zip").write_bytes(zipped(
        {"ada.zip": zipped(dict.fromkeys(names, b""))} if is_packed else
        {f"ada/{name}": b"" for name in names}))
    (student,), notes = students.whole_class(tmp_path / "a.zip", tmp_path)
    assert (student.work.name, notes) == ("ada", [])


GOOD = zipped({"clock.c": b"a" * 999})


@pytest.mark.parametrize("name, data, files, said", [
    ("a.zip", zipped({"../../../out.c": b"x", "/out.c": b"x", "clock.c": b"a"}), {"clock.c": "a"},
     "leads outside"),
    ("a.tgz", tarred(("up", ".."), ("up/out.c", b"x")), {"out.c": "x"}, "it is a link"),
    ("a.zip", b"PK", {}, "damaged"),
    ("a.zip", GOOD[:40] + bytes(8) + GOOD[48:], {}, "was not unpacked"),
    ("a.zip", zipped({"zeros": bytes(3 << 20)}), {}, "limit of 2 MiB"),
    ("a.zip", zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": b""})})}), {}, "inside 3 other"),
    ("a.7z", b"x", {"a.7z": "x"}, "needs unpacking"),
], ids=["outside", "link", "no archive", "damaged", "bomb", "nested", "7z"])
def test_a_bad_archive_costs_only_its_own_student(read, monkeypatch, name, data, files, said):
    monkeypatch.setattr(exports, "STUDENT_LIMITS", (2, 100))
    found = read({f"ada/{name}": data, "bo/clock.c": b"b"})
    assert found["bo"] == ({"clock.c": "b"}, "")
    assert found["ada"][0] == files and said in found["ada"][1]


def test_an_export_that_is_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(students, "CLASS_LIMITS", (1, 100))
    (tmp_path / "a.zip").write_bytes(zipped({"ada/x": bytes(2 << 20)}))
    with pytest.raises(UsageError, match="limit of 1 MiB"):
        students.whole_class(tmp_path / "a.zip", tmp_path)


@pytest.fixture
def sim_c():
    try:
        packages.require("sim_c")
    except ToolError as error:
        pytest.skip(str(error))


def test_likeness_sees_through_new_names_and_passes_over_honest_work(sim_c, tmp_path):
    lab, car = labs.find("6"), policies.source_of("car")
    texts = {"copier": car.replace("ghost", "shade").replace("MAX(1, car->p)", "MAX(2, car->p)"),
             "ada": NEVER_FORGETS,
             "bo": NEVER_FORGETS.replace("frame)", "f)").replace("*frame", "*f"),
             "honest": HONEST}
    for name, text in {**texts, "blank": ""}.items():
        (tmp_path / name / "mm/policy").mkdir(parents=True)
        (tmp_path / name / "mm/policy/mine.c").write_text(text)
    given = likeness.code_in(lab, tmp_path / "blank")
    found = likeness.of_code(lab, {
        name: Grade(lab, [], 1, [], work=likeness.work_in(lab, given, tmp_path / name))
        for name in texts})
    assert set(found) == {"copier", "ada", "bo"} and "mm/policy/car.c (" in found["copier"]
    assert "bo (100%)" in found["ada"] and "ada" not in found["copier"]


@pytest.mark.parametrize("seeds, named, note", [
    ([9, 9, 9, None], "", "the same answers fit 3 sheets"), ([9, 9, 5], "01", ""), ([9], "", ""),
    ([9, 9, None, None], "01", ""), ([9] * 8 + [5, 5], "89", "Another seed is given by 8, 9"),
])
def test_a_seed_that_the_class_shares_is_one_note(seeds, named, note):
    lab = labs.find("2")
    sentences, said = likeness.of_seeds(lab, {
        str(name): Grade(lab, [], seed or 1, [], seed_is_given=bool(seed))
        for name, seed in enumerate(seeds)})
    assert "".join(sentences) == named and said.endswith(note) and bool(said) == bool(note)


def test_from_a_zip_to_the_marks(tmp_path):
    hangs = submit(tmp_path / "in", 2, clock__choose_victim='for (;;)\n    __asm__ volatile("");')
    files = {"ada_1_1_clock.c": policies.source_of("clock"), "ada_1_2_answers.txt": "seed: 9",
             "bo_LATE_2_3_lab.zip": zipped({"clock.c": (hangs / "clock.c").read_text(),
                                            "answers.txt": "seed: 9"})}
    (tmp_path / "export.zip").write_bytes(zipped(files))
    done = faultline("grade", 2, "--only", "clock: a second", "--class", tmp_path / "export.zip")
    ada, bo = csv.DictReader(io.StringIO(done.stdout.lstrip("\ufeff")))
    assert (ada["student"], ada["score"], bo["score"]) == ("ada", ada["max_score"], "0")
    assert "It hangs in the test" in bo["notes"] and "late" in bo["notes"]
    assert list(ada.items())[-1] == ("id", "1") and "seed" not in ada["similar"]
    assert done.stderr.count("the class shares seed 9") == 1
    assert re.search(r"of 2: bo has 0 of \d+, and hangs", done.stderr)
