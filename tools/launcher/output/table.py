"""A table and the words around it. tools/explain/ says what it holds, and render.py draws it."""

from __future__ import annotations

from typing import Any, NamedTuple

TOO_LARGE = {"sections": [], "reasons": [],
             "legend": "This is too large for a table; --steps draws one all the same."}


class Cell(NamedTuple):
    text: str = ""
    style: str = ""  # heading, loaded, fault, victim, write, detail, empty or tick
    mark: str = ""  # hangs to the right of the text, so that the digits stay in line


class Row(NamedTuple):
    label: Cell
    cells: list[Cell]


class Table(NamedTuple):
    title: str
    subtitle: str
    sections: list[list[Row]]  # a rule runs between two; there are none if only totals are known
    legend: str
    reasons: list[str]
    totals: list[str]


def from_json(told: dict[str, Any]) -> Table:
    table = told.get("table", TOO_LARGE)
    sections = [[Row(Cell(*label), [Cell(*cell) for cell in cells]) for label, *cells in rows]
                for rows in table["sections"]]
    return Table(told["title"], told["subtitle"], sections, table["legend"], table["reasons"],
                 told["totals"])
