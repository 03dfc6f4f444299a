"""Fills the marks into a sheet that Canvas or Moodle has exported, and keeps all else in it.

docs/classes.md has the rules, and says what each kind of sheet was checked against.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from course import reports, seating, spreadsheet
from course.export_names import CANVAS, MOODLE, folded
from course.grader import Grade
from course.labs import Lab
from course.seating import Person, Seating
from course.students import Student
from launcher.charts import tables
from launcher.errors import UsageError


class Kind(NamedTuple):
    service: str  # whose exports of work have the ids that are in the column `id`
    id: str
    needs: str  # a pattern for one more heading that it must have
    marks: str  # and one for the heading of a column of marks


WORKSHEET = Kind(MOODLE, "identifier", "grade", r"(?P<title>grade)")
KINDS = [Kind(CANVAS, "id", "student|lastname", r"(?P<title>.*) \(\d+\)"), WORKSHEET,
         Kind("", "", "surname|last name", r"(?!.*\btotal \()(.*?: )??(?P<title>.*) \(real\)")]
NAMES = ("student", "full name", "firstname", "first name", "lastname", "last name", "surname")
LOGINS = ("sis user id", "sis login id", "id number", "username", "email address")
TOTALS = re.compile(r"(current|final|override) (score|points|grade)")  # Canvas works these out
KEPT = {"ex": "is excused", "n/a": "has not been given this work"}
NUMBER = re.compile(r"([\d,.]*?)(?:[.,](\d+))?")  # as Canvas reads one: the last sign is the point


class Target(NamedTuple):
    labs: list[Lab]  # whose marks are added up
    column: int
    most: float | None  # what the sheet says that they are out of


def number_in(cell: str) -> float | None:
    match = NUMBER.fullmatch(re.sub(r"\s", "", cell))
    return float(f"0{re.sub('[,.]', '', match[1])}.{match[2] or 0}") if match and match[0] else None


def cell(row: list[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def put(row: list[str], column: int, text: str) -> None:
    row += [""] * (column + 1 - len(row))
    row[column] = text


def lab_numbers(title: str) -> list[int]:
    return [int(number) for number in re.findall(r"(?<![a-z])lab[a-z]*[\W_]*(\d+)", title)]


class Gradebook:
    def __init__(self, path: Path, labs: list[Lab], wanted: str | None) -> None:
        """`wanted` is all or part of a heading. Raises a UsageError."""
        self.path, self.sheet = path, spreadsheet.read(path)
        self.notes: list[str] = []
        self.kind, top = self.find_headings()
        self.top, self.below = self.sheet.rows[top], self.sheet.rows[top + 1:]
        self.headings = spreadsheet.words_in(self.top)
        self.rows = [row for row in self.below if not spreadsheet.is_nobody(row)]
        self.possible: list[str] = next(filter(spreadsheet.is_points_possible, self.below), [])
        self.has_decimal_commas = any(re.fullmatch(r"[\d.]+,\d\d?", text)
                                      for row in self.below for text in row)
        if self.kind == WORKSHEET and "scale" in self.headings:
            raise UsageError(f"{path}: the assignment is graded on a scale. Give it points")
        columns = ([(labs, self.column_called(wanted))] if wanted else
                   [(labs, self.headings.index("grade"))] if self.kind == WORKSHEET else
                   [([lab], self.column_for(lab, len(labs) == 1)) for lab in labs])
        self.targets = [Target(own, column, self.most(column)) for own, column in columns]
        if len({target.column for target in self.targets}) < len(self.targets):
            raise UsageError(f"{path} has one column for several labs: name it with --column")

    def find_headings(self) -> tuple[Kind, int]:
        for number, row in enumerate(self.sheet.rows):
            words = spreadsheet.words_in(row)
            for kind in KINDS:
                if kind.id in ["", *words] and any(re.fullmatch(kind.needs, w) for w in words):
                    return kind, number
        raise UsageError(f"{self.path} is not a gradebook of Canvas or Moodle, in English. It "
                         "needs the headings Student and ID, or Identifier and Grade, or Last name")

    def cells(self, row: list[str], *headings: str) -> list[str]:
        return [cell(row, self.headings.index(each)) for each in headings if each in self.headings]

    def only(self, columns: list[int], what: str) -> int:
        if len(columns) != 1:
            choices = ", ".join(f"'{self.top[column]}'" for column in columns or self.titles())
            raise UsageError(f"{self.path} has {len(columns) or 'no'} columns for {what}. Name one "
                             f"with --column{': ' * bool(choices)}{choices}")
        return columns[0]

    def titles(self) -> dict[int, str]:
        """Of the assignments, by their columns."""
        return {column: match["title"] for column, heading in enumerate(self.headings)
                if (match := re.fullmatch(self.kind.marks, heading)) and self.takes_marks(column)}

    def takes_marks(self, column: int) -> bool:
        heading = self.headings[column]
        return not (heading in (*NAMES, *LOGINS, self.kind.id, "section") or TOTALS.search(heading)
                    or heading.endswith(("(feedback)", "(percentage)", "(letter)"))
                    or cell(self.possible, column).startswith("("))  # (read only), in any language

    def column_called(self, wanted: str) -> int:
        (text,), titles = spreadsheet.words_in([wanted]), self.titles()
        found = [column for column, heading in enumerate(self.headings)
                 if re.search(rf"(?<!\w){re.escape(text)}(?!\w)", heading)
                 and self.takes_marks(column)]
        return self.only([column for column in found
                          if text in (self.headings[column], titles.get(column))] or found,
                         f"'{wanted}'")

    def column_for(self, lab: Lab, is_alone: bool) -> int:
        """The one that names the lab; or the only one, if it is unused; or else a new one."""
        titles, subject = self.titles(), folded(lab.title.partition(": ")[2])
        named = {column: titles.get(column, heading) for column, heading in enumerate(self.headings)
                 if self.takes_marks(column)}
        exact = [column for column, title in named.items()
                 if folded(title) in (f"lab{lab.number}", folded(lab.title), subject)]
        if found := exact or [each for each in named if lab.number in lab_numbers(named[each])]:
            return self.only(found, f"lab {lab.number}")
        if is_alone and len(titles) == 1:
            (column, title), = titles.items()
            if not lab_numbers(title) and all(number_in(cell(row, column)) is None
                                              for row in self.rows):
                return column
        column = max(map(len, [self.top, *self.below]))
        for row in filter(None, self.below):
            put(row, column, "")
        put(self.top, column, lab.title)
        self.notes.append(f"no column of {self.path} names lab {lab.number}, so one is added. To "
                          "use one that is there, give --column")
        return column

    def most(self, column: int) -> float | None:
        texts = [text for row in self.rows for text in self.cells(row, "maximum grade")]
        text = next(filter(None, [cell(self.possible, column), *texts]), "")
        if text and number_in(text) is None:
            raise UsageError(f"{self.path}: '{self.top[column]}' is out of '{text}', which is not "
                             "a plain number")
        return number_in(text)

    def person(self, row: list[str]) -> Person:
        names = [re.sub(r'^="(.*)"$', r"\1", name) for name in self.cells(row, *NAMES)]
        id = re.search(r"\d+", "".join(self.cells(row, self.kind.id)) if self.kind.id else "")
        logins = list(filter(None, self.cells(row, *LOGINS)))
        return Person(" ".join(names).strip(), id[0] if id else "", logins,
                      "".join(self.cells(row, "group")) if self.kind == WORKSHEET else "")

    def seat(self, everyone: list[Student]) -> Seating:
        return seating.seat(everyone, list(map(self.person, self.rows)), self.kind.service,
                            str(self.path))

    def written(self, number: float) -> str:
        return f"{number:.2f}".replace(".", "," if self.has_decimal_commas else ".")

    def enter(self, row: list[str], column: int, mark: float) -> str:
        """Returns what the instructor should know of it, if anything."""
        old, new = cell(row, column), self.written(mark)
        if "no" in map(str.lower, self.cells(row, "grade can be changed")):
            return f"has a locked grade, so {new} is not entered"
        if old.lower() in KEPT:
            return f"{KEPT[old.lower()]}, so {new} is not entered"
        put(row, column, new)
        is_news = old not in ("", "-") and number_in(old) != number_in(new)
        return f"had {old}, and now has {new}" * is_news

    def fill(self, seats: Seating, grades: dict[str, list[Grade]]) -> Iterator[str]:
        """Yields notes."""
        yield from self.notes
        for labs, column, most in self.targets:
            totals = {name: reports.total([grade for grade in own if grade.lab in labs])
                      for name, own in grades.items()}
            _, points = next(iter(totals.values()))
            if self.possible and column >= len(self.headings):  # it is new
                put(self.possible, column, self.written(points))
            yield f"the marks are in the column '{self.top[column]}', out of {most or points:g}"
            scale = most / points if most and points else 1
            for place, name in seats.taken.items():
                if said := self.enter(self.rows[place], column, totals[name][0] * scale):
                    yield f"in '{self.top[column]}', {name} {said}"
        yield from seats.notes
        for name, reason in seats.left_out.items():
            score, points = reports.total(grades[name])
            yield f"{name} has {score:g} of {points}, which is not entered: {reason}"
        self.keep_names_as_text()

    def keep_names_as_text(self) -> None:
        """Canvas does so itself, as ="NAME". The services go by ids, so an apostrophe is safe."""
        for row in self.rows:
            for column, (heading, text) in enumerate(zip(self.headings, row)):
                if (heading in (*NAMES, "group") and text.lstrip().startswith(tables.FORMULA_STARTS)
                        and not re.fullmatch(r'="[^"]*"|-', text)):
                    row[column] = f"'{text}"
