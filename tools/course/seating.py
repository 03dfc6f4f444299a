"""Finds each student's row in a gradebook. Where there is doubt, it finds none, and says why."""

from __future__ import annotations

import collections
from typing import NamedTuple

from course.export_names import ANONYMOUS, BLACKBOARD, GRADESCOPE, Label, folded
from course.students import Student
from launcher.errors import UsageError

BY_NAME = "name"


class Person(NamedTuple):
    """What a row says."""

    name: str
    id: str
    logins: list[str]  # and the college's numbers, and e-mail addresses
    group: str

    def keys(self) -> set[tuple[str, str]]:
        last, _, first = self.name.partition(",")
        logins = [part for login in self.logins for part in (login, login.partition("@")[0])]
        return {("group", folded(self.group)), ("id", self.id), (BY_NAME, folded(self.name)),
                (BY_NAME, folded(first + last)), *(("login", login_of(each)) for each in logins)}


class Seating(NamedTuple):
    taken: dict[int, str]  # the student's name, by the place of the row
    left_out: dict[str, str]  # the reason, by the student's name
    notes: list[str]


def login_of(text: str) -> str:
    """A spreadsheet drops the zeros at the start of a number."""
    return text.lstrip("0") if text.isdigit() else text.casefold()


def keys_of(label: Label, service: str) -> list[tuple[str, str]]:
    """In the order to try them. Given the service's own id, a name could only find a namesake."""
    if label.service == service and label.id:
        return [("group", folded(label.name)), ("id", label.id)]  # a group's id is no student's
    if not label.service:
        return [("login", login_of(label.name)), ("id", label.name), (BY_NAME, folded(label.name))]
    login = label.id if label.service in (BLACKBOARD, GRADESCOPE) else ""
    return [("login", login_of(login)), ("group", folded(label.name)),
            (BY_NAME, folded(label.name))]


def seat(everyone: list[Student], people: list[Person], service: str, sheet: str) -> Seating:
    """`service` is the one whose ids the rows have. Raises a UsageError if nobody has a row."""
    index = collections.defaultdict[tuple[str, str], list[int]](list)
    claims = collections.defaultdict[int, list[str]](list)
    for place, person in enumerate(people):
        for key in person.keys():
            index[key] += [place] * bool(key[1])
    left_out, by_name, doubted = {}, [], set()
    for work, team in everyone:
        for label in team:
            key = next(filter(index.get, keys_of(label, service)), ("", ""))
            who = label.name + f" (id {label.id})" * bool(label.id)
            if not index.get(key):
                left_out[work.name] = f"{sheet} has no row for {who}"
            elif len(index[key]) > 1 and key[0] not in ("group", "id"):
                left_out[work.name] = f"{len(index[key])} rows of {sheet} could be {who}"
                doubted.update(index[key])
            else:
                by_name += [label.name] * (key[0] == BY_NAME)
                for place in index[key]:
                    claims[place].append(work.name)
    if not claims and not doubted:
        is_anonymous = any(student.team[0].service == ANONYMOUS for student in everyone)
        raise UsageError(f"no student of --class is in {sheet}. " + (
            "Canvas's anonymous ids are in no gradebook: download the work again when the names "
            "are shown, or leave out --gradebook" if is_anonymous else
            f"Is it the sheet of this class and assignment? {left_out[everyone[0].work.name]}"))
    for place, names in claims.items():
        if names[1:]:
            left_out.update(dict.fromkeys(names, f"{' and '.join(names)} fit the same row"))
    notes = [f"these were found by name alone, so check them: {'; '.join(by_name)}"] * bool(by_name)
    notes += [f"{' '.join(filter(None, [person.name, person.id and f'(id {person.id})']))} is in "
              f"{sheet}, but has no work in the export, so the row is left as it was"
              for place, person in enumerate(people) if place not in claims.keys() | doubted]
    return Seating({place: names[0] for place, names in claims.items() if not names[1:]}, left_out,
                   notes)
