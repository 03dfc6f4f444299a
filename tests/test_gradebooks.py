"""Marks go into the sheets of Canvas and Moodle, and reports into a folder."""

import csv
import io

import pytest

from course import feedback, gradebooks, labs
from course.export_names import ANONYMOUS, BLACKBOARD, CANVAS, MOODLE, Label
from course.exports import Submission
from course.grader import Grade, Mark
from course.students import Student
from course_support import submit
from launcher.errors import UsageError
from support import faultline, refusal_of

OF_CANVAS = '''\
Student,ID,SIS User ID,SIS Login ID,Section,Lab 12 (5),Lab 2 (6),Lab 2 quiz (7),Lab 2 Current Score
,,,,,,Manual Posting,,
    Points Possible,,,,,10.00,20.00,5.00,(read only)
"Brontë, Zoë",11,0071,zoe@x.edu,A,1.00,{},,3.00
"Li, Wei",12,72,wli,A,,{},EX,
"Li, Wei",13,73,wli2,B,,{},,
'''
WORKSHEET = '''\
Identifier,Full name,Group,Grade,Maximum Grade,Grade can be changed,Feedback comments
Participant 11,Zoë Brontë,Reds,{},50.00,Yes,"Good,
but late"
Participant 12,Wei Li,Reds,{},50.00,Yes,
Participant 13,Bo B,Blues,{},50.00,No,
'''
GRADES = '''\
First name,Surname,Email address,Assignment: Lab 2 (Real),Lab 2 (Feedback),Course total (Real)
Zoë,Brontë,zoe@x.edu,{},,-
Wei,Li,wli@x.edu,{},,-
Wei,Li,wli2@x.edu,{},,-
'''
BLANK = ("",) * 3


def graded(number, score):
    return Grade(labs.find(str(number)), [Mark("a test", score, 100, "it \033[2Jfails", "")], 1, [])


@pytest.fixture
def fill(tmp_path):
    """The sheet and the notes, if the students score 90, 80 and so on in each lab."""

    def filled(sheet, *labels, numbers=(2,), column=None):
        (tmp_path / "a.csv").write_bytes(sheet.encode() if isinstance(sheet, str) else sheet)
        book = gradebooks.Gradebook(tmp_path / "a.csv", [*map(labs.find, map(str, numbers))],
                                    column)
        everyone = [Student(Submission(label.name, {}, []), [label]) for label in labels]
        grades = {label.name: [graded(number, 90 - 10 * place) for number in numbers]
                  for place, label in enumerate(labels)}
        notes = "\n".join(book.fill(book.seat(everyone), grades))
        return book.sheet.as_bytes().decode("utf-8-sig"), notes

    return filled


ZOE = Label(CANVAS, "brontëzoë", "11")


@pytest.mark.parametrize("sheet, labels, marks, said", [
    (OF_CANVAS, [ZOE, Label(CANVAS, "liwei", "13")], ("18.00", "", "16.00"),
     "Li, Wei (id 12) is in"),
    (OF_CANVAS, [Label(CANVAS, "liwei", "12"), ZOE._replace(id="99")], ("", "18.00", ""),
     "brontëzoë has 80 of 100, which is not entered"),
    (OF_CANVAS, [Label("", "71"), Label("", "WLI"), Label("", "13")], ("18.00", "16.00", "14.00"),
     "'Lab 2 (6)', out of 20"),
    (OF_CANVAS, [Label("", "zoe"), Label("", "Zoe\u0308_Brontë"), Label(BLACKBOARD, "W", "wli")],
     ("", "14.00", ""), "fit the same row"),
    (OF_CANVAS, [Label(MOODLE, "Zoë Brontë", "12"), Label(MOODLE, "Wei Li", "11")],
     ("18.00", "", ""), "2 rows of"),
    (WORKSHEET, [Label(MOODLE, "Participant", "12"), Label(MOODLE, "Bo B", "13")],
     ("", "45.00", ""), "Bo B has a locked grade, so 40.00 is not entered"),
    (WORKSHEET, [Label(MOODLE, "Reds", "13")], ("45.00", "45.00", ""), "Bo B (id 13) is in"),
    (GRADES, [Label(MOODLE, "Zoë Brontë", "5"), Label("", "wli2")], ("90.00", "", "80.00"),
     "by name alone, so check them: Zoë Brontë\n"),
], ids=lambda value: value[:10] if isinstance(value, str) else "")
def test_each_mark_finds_its_row_and_nothing_else_changes(fill, sheet, labels, marks, said):
    text, notes = fill(sheet.format(*BLANK), *labels)
    assert text == sheet.format(*marks) and said in notes


def test_what_a_cell_held_is_kept_or_reported(fill):
    text, notes = fill(OF_CANVAS.format("3.5", "EX", "14"), *(Label("", id) for id in
                                                              ("11", "12", "13")))
    assert text == OF_CANVAS.format("18.00", "EX", "14.00") and notes.count(" had ") == 1
    assert "11 had 3.5, and now has 18.00" in notes and "12 is excused, so 16.00 is not" in notes


def test_a_sheet_with_a_title_and_decimal_commas(fill):
    sheet = "Autumn\r\nStudent;ID;Section;Lab2 (6)\r\nPoints\xa0Possible;;;1.000,00\r\nA;11{}\r\n"
    assert fill(sheet.format("").encode("utf-16"), ZOE)[0] == sheet.format(";;900,00")


@pytest.mark.parametrize("headings, old, numbers, column, row", [
    ("Lab 3: X (1),lab_02 (2)", ",", (2, 3), None, "90.00,90.00"),
    ("Paging (1)", "", (2,), None, "90.00"), ("Paging (1)", "4", (2,), None, "4,90.00"),
    ("Lab 1 (2)", "", (2,), None, ",90.00"),
    ("Paging (1),Paging exam (2)", ",", (2, 3), "paging", "180.00,"),
])
def test_the_choice_of_a_column(fill, headings, old, numbers, column, row):
    text, _ = fill(f"Student,ID,{headings}\nA,11,{old}\n", ZOE, numbers=numbers, column=column)
    assert text.endswith(f"\nA,11,{row}\n")


def test_a_new_column_has_a_heading_and_its_points(fill):
    text, notes = fill(OF_CANVAS.format(*BLANK), ZOE, numbers=(3,))
    assert [row[9:] for row in csv.reader(io.StringIO(text))] == [
        [labs.find("3").title], [""], ["100.00"], ["90.00"], [""], [""]] and "is added" in notes


def test_names_stay_text(fill):
    text, _ = fill('Student,ID,Lab 2\n=1+1,11,\n"=""=2""",12,-1\n', ZOE)
    assert text == 'Student,ID,Lab 2\n\'=1+1,11,90.00\n"=""=2""",12,-1\n'


@pytest.mark.parametrize("sheet, label, column, said", [
    ("a,b\n", ZOE, None, "not a gradebook"), ("", ZOE, None, "not a gradebook"),
    ("Student,ID,Lab 2a (1),Lab 2b (2)\n", ZOE, None, "2 columns for lab 2.*'Lab 2b"),
    (OF_CANVAS, ZOE, "section", "no columns for 'section'.*'Lab 12"),
    (OF_CANVAS, Label(ANONYMOUS, "anon_11", "11"), None, "anonymous ids"),
    (WORKSHEET, Label(MOODLE, "Wei Li", "7"), None, "no student of --class"),
    ("Identifier,Grade,Maximum grade\n11,,#REF!", ZOE, None, "out of '#REF!'"),
    ("Identifier,Grade,Scale\n", ZOE, None, "on a scale"),
], ids=lambda value: value[:20] if isinstance(value, str) else "")
def test_what_is_refused(fill, sheet, label, column, said):
    with pytest.raises(UsageError, match=said):
        fill(sheet, label, column=column)


def test_each_report_has_a_file_of_its_own_inside_the_folder(tmp_path):
    names = ["../up", "/top", "..", "a\\b\n", "ada", "ADA", "é" * 300, "é" * 301, "-rf", "\udcff"]
    (folder := tmp_path / "reports").mkdir()
    (folder / "ada.txt").symlink_to(tmp_path / "outside")
    feedback.write(folder, {name: [graded(2, score)] for score, name in enumerate(names)},
                   dict.fromkeys(names, ""))
    texts = {path.name.lower(): path.read_text() for path in folder.iterdir()}
    assert list(tmp_path.iterdir()) == [folder] and not any(name[0] in ".-" for name in texts)
    assert sorted(text.splitlines()[-1] for text in texts.values()) == [
        f"Score: {score}/100" for score in range(len(names))]
    assert r"it \x1b[2Jfails" in texts["ada.txt"]


def test_from_an_export_to_a_gradebook_and_reports(tmp_path):
    submit(tmp_path / "class/wli", 2)
    (tmp_path / "a.csv").write_text(OF_CANVAS.format(*BLANK))
    words = "grade", 2, "--only", "clock: a second", "--class", "class", "--gradebook", "a.csv"
    assert "would overwrite" in refusal_of(*words, "--output", "a.csv", cwd=tmp_path)
    assert "is inside" in refusal_of(*words, "--feedback", "class/reports", cwd=tmp_path)
    done = faultline(*words, "--output", "b.csv", "--feedback", "reports", cwd=tmp_path)
    assert (tmp_path / "b.csv").read_text() == OF_CANVAS.format("", "20.00", "")
    assert "wli: " in done.stderr and "answers.txt was not taken" in done.stderr
    assert "clock: a second chance" in (tmp_path / "reports/wli.txt").read_text()
