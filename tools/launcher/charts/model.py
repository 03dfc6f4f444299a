"""What a chart says. All of its text is plain: each way of drawing it does its own escaping."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from launcher.output.terminal import printable
from launcher.output.units import three_figures

Row = Mapping[str, Any]  # a number or text for each column's key; None, or nothing, for a blank


def plain(value: Any) -> str:
    if isinstance(value, float):
        return three_figures(value)
    return f"{value:,}" if isinstance(value, int) else str(value)


class Column(NamedTuple):
    key: str  # in the rows, and at the head of the CSV, which has the values in full
    heading: str
    show: Callable[[Any], str] = plain  # a value for people, such as units.duration

    def text(self, row: Row) -> str:
        value = row.get(self.key)
        return "" if value is None else printable(self.show(value))


class Mark(NamedTuple):
    """A ring around a point. Marks with the same text share one entry in the legend."""

    x: float
    y: float
    text: str


class Lines(NamedTuple):
    """A line for each of the columns `ys`, against the column `x`."""

    x: str
    ys: Sequence[str]
    y_label: str
    log_x: bool = False
    log_y: bool = False
    marks: Sequence[Mark] = ()


class Bars(NamedTuple):
    """For each row, named by the column `x`, a bar for each of the columns `ys`."""

    x: str
    ys: Sequence[str]
    y_label: str
    log_y: bool = False


class Chart(NamedTuple):
    title: str
    subtitle: str  # may have several lines
    columns: Sequence[Column]
    rows: Sequence[Row]
    plots: Sequence[Lines | Bars]  # side by side; an axis shows values as its first column does
    notes: Sequence[str] = ()  # paragraphs under the table

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def is_text(self, column: Column) -> bool:
        return any(isinstance(row.get(column.key), str) for row in self.rows)
