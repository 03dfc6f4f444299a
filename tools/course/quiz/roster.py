"""The students of a class, from a list of names or a gradebook."""

from __future__ import annotations

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from course import spreadsheet
from launcher.errors import UsageError
from launcher.output import terminal
from launcher.output.units import counted

# Headings, in small letters and with no spaces or marks. Of two that are there, the first is taken.
WHOLE = ("student", "fullname", "studentname", "names", "students", "studentnames")
FIRST = ("firstname", "givenname", "forename", "first")
LAST = ("lastname", "surname", "familyname", "last")
ID = ("id", "idnumber", "studentid", "studentnumber", "identifier", "emailaddress", "email")


class Student(NamedTuple):
    name: str = ""
    id: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.id else self.name


def tidy(cell: str) -> str:
    """On one line, and with nothing that cannot be seen."""
    seen = "".join(each for each in cell if unicodedata.category(each) != "Cf")
    return terminal.printable(" ".join(unicodedata.normalize("NFC", seen).split()))


def column(row: list[str], headings: tuple[str, ...]) -> list[int]:
    """Its place, if the row has one of the headings."""
    cells = [re.sub(r"[\W_]", "", cell.lower()) for cell in row]
    return [cells.index(heading) for heading in headings if heading in cells][:1]


def name_columns(row: list[str]) -> list[int]:
    """None unless the row has the headings. Name, beside a Surname, is a first name."""
    parts = column(row, (*FIRST, "name")) + column(row, LAST)
    return parts if len(parts) == 2 else column(row, WHOLE) or parts


def from_list(path: Path, rows: dict[int, list[str]]) -> list[Student]:
    """A name may have a comma, with no quotation marks around it."""
    for number, row in rows.items():
        if sum(map(bool, row)) > 2:
            raise UsageError(f"{path}: row {number} has more than a name, and no heading says "
                             "which column has the names: head it Name, or head two First name "
                             "and Last name")
    return [Student(", ".join(filter(None, row))) for row in rows.values()]


def from_table(path: Path, headings: list[str], rows: dict[int, list[str]]) -> list[Student]:
    students = []
    places = name_columns(headings), column(headings, ID)
    for number, row in rows.items():
        if any(row[len(headings):]):
            raise UsageError(f"{path}: row {number} has more cells than there are headings: put "
                             "quotation marks around a name that has a comma")
        name, own_id = (" ".join(cell for place in own for cell in row[place:place + 1] if cell)
                        for own in places)
        if not name:
            raise UsageError(f"{path}: row {number} has no name")
        students.append(Student(name, own_id))
    return students


def read(path: Path) -> list[Student]:
    """One for each row, in the file's order. Two students may have the same name."""
    rows = {number: list(map(tidy, row)) for number, row in
            enumerate(spreadsheet.read(path).rows, 1) if not spreadsheet.is_nobody(row)}
    top = next((number for number, row in rows.items() if name_columns(row)), 0)
    below = {number: row for number, row in rows.items() if number > top and any(row)}
    if above := sum(number < top for number in rows):
        terminal.note(f"{path}: row {top} has the headings, so no student was taken from the "
                      f"{counted(above, 'row')} above it")
    has_columns = top and sum(map(bool, rows[top])) > 1
    students = from_table(path, rows[top], below) if has_columns else from_list(path, below)
    if not students:
        raise UsageError(f"{path} names no student")
    return students
