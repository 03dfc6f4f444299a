"""A class's work as course systems export it, and what is reported for the instructor to judge."""

import csv
import io
import re
import tarfile
import zipfile

import pytest

from course import exports, labs, likeness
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


def tarred(*members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        for name, contents in members:
            member = tarfile.TarInfo(name)
            if isinstance(contents, str):
                member.type, member.linkname, contents = tarfile.SYMTYPE, contents, b""
            member.size = len(contents)
            archive.addfile(member, io.BytesIO(contents))
    return data.getvalue()


@pytest.fixture(params=["folder", "zip", "zip of a folder"])
def read(request, tmp_path):
    """For each student: the text of each file by its last name, and the notes."""

    def students(files):
        export, work = tmp_path / "export", tmp_path / "work"
        work.mkdir()
        if request.param == "folder":
            for name, data in files.items():
                (export / name).parent.mkdir(parents=True, exist_ok=True)
                (export / name).write_bytes(data)
        else:
            top = "" if request.param == "zip" else "lab 2/"
            export.write_bytes(zipped({"__MACOSX/._x": b"", **{top + name: data
                                                               for name, data in files.items()}}))
        found = [exports.opened(each, work) for each in exports.whole_class(export, work)[0]]
        assert set(tmp_path.iterdir()) == {export, work}
        return {name: ({path.name: at.read_text() for path, at in own.items()}, " ".join(notes))
                for name, own, notes in found}

    return students


def test_canvas(read):
    assert read({"lovelaceada_11_501_clock-1.c": b"a", "lovelaceada_11_502_answers.txt": b"b",
                 "o_neil_LATE_12_503_my_lab.zip": zipped({"lab/mm/policy/clock.c": b"c"}),
                 "liwei_13_504_clock.c": b"d", "liwei_14_505_clock.c": b"e"}) == {
        "lovelaceada": ({"clock-1.c": "a", "answers.txt": "b"}, ""),
        "o_neil": ({"clock.c": "c"}, "It was handed in late."),
        "liwei (13)": ({"clock.c": "d"}, ""), "liwei (14)": ({"clock.c": "e"}, "")}


def test_gradescope(read):
    names = b"---\nsubmission_7:\n  :submitters:\n  - :name: Zo\xc3\xab A\n    :sid: '1'\n" \
            b"  :results:\n    tests:\n    - :name: not a student\n"
    assert read({"assignment_5_export/submission_metadata.yml": names,
                 "assignment_5_export/submission_7/clock.c": b"a",
                 "assignment_5_export/submission_8/clock.c": b"b"}) == {
        "Zoë A (submission_7)": ({"clock.c": "a"}, ""), "submission_8": ({"clock.c": "b"}, "")}


def test_moodle(read):
    assert read({"Zoë A_31_assignsubmission_file_/work.tar.gz": tarred(("./clock.c", b"a")),
                 "Bo B_32_assignsubmission_file_clock.c": b"b"}) == {
        "Zoë A": ({"clock.c": "a"}, ""), "Bo B": ({"clock.c": "b"}, "")}


def test_an_archive_for_each_and_a_folder_for_each(read):
    assert read({"ada.zip": zipped({"lab\\clock.c": b"a", "lab/build/clock.c": b"no"}),
                 "build/mm/clock.c": b"b"}) == {
        "ada": ({"clock.c": "a"}, ""), "build": ({"clock.c": "b"}, "")}


def test_a_class_of_one_is_no_wrapper(tmp_path):
    for name in "ada/mm/policy/clock.c", "ada/labs/answers.txt":
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    assert [each.name for each in exports.whole_class(tmp_path, tmp_path)[0]] == ["ada"]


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
    monkeypatch.setattr(exports, "CLASS_LIMITS", (1, 100))
    (tmp_path / "a.zip").write_bytes(zipped({"ada/x": bytes(2 << 20)}))
    with pytest.raises(UsageError, match="limit of 1 MiB"):
        exports.whole_class(tmp_path / "a.zip", tmp_path)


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


def test_from_a_zip_to_the_marks(tmp_path):
    hangs = submit(tmp_path / "in", 2, clock__choose_victim='for (;;)\n    __asm__ volatile("");')
    files = {"ada_1_1_clock.c": policies.source_of("clock"), "ada_1_2_answers.txt": "seed: 9",
             "bo_LATE_2_3_lab.zip": zipped({"clock.c": (hangs / "clock.c").read_text(),
                                            "answers.txt": "seed: 9"})}
    (tmp_path / "export.zip").write_bytes(zipped(files))
    done = faultline("grade", 2, "--only", "clock: a second", "--class", tmp_path / "export.zip")
    ada, bo = csv.DictReader(io.StringIO(done.stdout.lstrip("\ufeff")))
    assert (ada["student"], ada["score"], bo["score"]) == ("ada", ada["max_score"] + ".0", "0.0")
    assert "It hangs in the test" in bo["notes"] and "late" in bo["notes"]
    assert "seed 9 is shared with bo" in ada["similar"]
    assert re.search(r"of 2: bo has 0 of \d+, and hangs", done.stderr)
