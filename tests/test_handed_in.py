"""Submissions and answer sheets as students and course systems really deliver them."""

import pytest

from course import answers, exports, handed_in, labs

LAB = labs.find("2")
CLOCK, SHEET = "mm/policy/clock.c", LAB.answers_file
STUB, WORK, OTHER_WORK = "/* yours */\n", "/* café */\n", "/* another try */\n"
BLANK, FILLED = answers.blank_sheet(LAB, 5), "seed: 5\nclock-faults: 20\n"


@pytest.fixture
def take(tmp_path):
    """What becomes of one of the lab's files, and the notes about it."""

    def taken(name, files):
        handout = dict.fromkeys(LAB.files(), STUB) | {SHEET: ""}
        for folder, contents in ("in", files), ("copy", handout):
            for path, data in contents.items():
                file = tmp_path / folder / path
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(data.encode() if isinstance(data, str) else data)
        _, found, _ = exports.opened(exports.one_student(tmp_path / "in"), tmp_path)
        notes = handed_in.take_files(LAB, found, tmp_path / "copy")
        stem = name.rpartition("/")[2].partition(".")[0]
        return ((tmp_path / "copy" / name).read_bytes().decode(),
                " ".join(note for note in notes if stem in note))

    return taken


@pytest.mark.parametrize("files", [
    {"clock.c": WORK}, {"policy/clock.c": WORK}, {"Lab2/MM/Policy/Clock.C": WORK},
    {CLOCK: WORK, "kernel/clock.c": OTHER_WORK, "build/clock.c": OTHER_WORK},
    {CLOCK: STUB, "clock.c": WORK}, {"a/clock.c": WORK, "b/clock.c": WORK},
    {"clock.c": WORK, "._clock.c": b"\0\5", "enhanced-clock.c": OTHER_WORK},
    *({"clock.c": WORK.replace("\n", "\r\n").encode(encoding)}
      for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
], ids=str)
def test_the_students_work_is_found(take, files):
    assert take(CLOCK, files) == (WORK, "")


@pytest.mark.parametrize("files, text, note", [
    ({"smith_12_34_clock.c": WORK}, WORK, f"smith_12_34_clock.c was taken as {CLOCK}"),
    ({"clock (1).c.txt": WORK}, WORK, "was taken as"),
    ({CLOCK: WORK, "old/clock.c": OTHER_WORK}, WORK, "and not old/clock.c, which differs"),
    ({"new/clock.c": WORK, "old/clock.c": OTHER_WORK}, STUB, "could be new/clock.c or old/clock.c"),
    ({"kernel/clock.c": WORK}, STUB, "not handed in"),
], ids=str)
def test_a_doubt_gets_a_note(take, files, text, note):
    found, notes = take(CLOCK, files)
    assert found == text and note in notes


@pytest.mark.parametrize("files", [
    {SHEET: BLANK, "answers.txt": FILLED}, {"labs/answers.txt": FILLED},
    {"lab2/answers.txt": FILLED, "lab4/answers.txt": "seed: 5\ncopies: 98"},
], ids=lambda files: " ".join(files))
def test_the_sheet_that_has_this_labs_answers_is_taken(take, files):
    assert take(SHEET, files) == (FILLED, "")


@pytest.mark.parametrize("data", [
    b"page-ins: 1534", b"\xef\xbb\xbfPage-Ins = 1,534 pages.\r\n", b"# caf\xe9\rpage ins:\t1534\r",
    "page-ins:\u00a01534 # I think".encode("utf-16-be"), "page_ins： **１５３４**".encode(),
    b"page-ins:\npage-ins: 1534\npage-ins: about 1534", b"3. Page ins: 1534 (as before)",
    b"page-ins 1534", b"page-ins:\n\n1534\nother: 7", b"page-ins-later: 9\n- **page-ins**: 1534",
])
def test_answers_as_people_save_them(data):
    assert answers.Sheet(data).number("page-ins") == 1534


@pytest.mark.parametrize("name", ["new_q", "New-Q", "new.1", "2new"])
def test_any_name_that_a_sheet_asks_by_can_be_answered(name):
    assert answers.Sheet(f"new: 5\n{name}: 6".encode()).number(name) == 6


@pytest.mark.parametrize("text, said", [
    ("# faults: 3\nfaults:", "No answer"), ("faults:\nvictim: 3", "No answer"),
    ("faults: 3 or 4", "one whole number"), ("faults: 3 (or 4)", "one whole number"),
    ("faults: 1.534", "one whole number"), ("faults: -3", "one whole number"),
    ("faults: 3\nfaults: 4", "more than one"),
])
def test_answers_that_are_not_guessed_at(text, said):
    with pytest.raises(ValueError, match=said):
        answers.Sheet(text.encode()).number("faults")
