"""The profile's two lists: as JSON, as text, and as a chart."""

from __future__ import annotations

import collections
import operator
import sys
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

from launcher import charts
from launcher.charts import Bars, Chart, Column
from launcher.output import terminal
from launcher.output.render import paragraphs
from launcher.output.units import counted
from launcher.profile import recorder
from launcher.profile.names import Line, Names
from launcher.profile.recorder import Recorder

MOST_SHOWN = 10
LEAST_SOURCE = 24  # characters, however narrow the terminal is
COUNTED_AS = {
    recorder.FAULT: ["faults"], recorder.FIRST_FAULT: ["faults", "first_faults"],
    recorder.WRITE: ["page_outs"], recorder.WAIT: ["page_outs"], recorder.TLB_MISS: ["tlb_misses"],
}
HEADINGS = {"faults": "faults", "first_faults": "first", "repeat_faults": "again",
            "page_outs": "page-outs", "tlb_misses": "TLB misses"}
LEGEND = ("first: the page had never been touched, so no policy could save the fault.\n"
          "again: the page had been in memory, and had to come back.")

Counts = dict[str, int]
Key = TypeVar("Key")
Name = TypeVar("Name")


class Profile(NamedTuple):
    counters: list[str]
    lines: dict[Line, Counts]  # both have the most faults first
    data: dict[str, Counts]
    makers: dict[str, str | None]  # the source of the line that made each block
    notes: list[str]


def added_up(records: Mapping[tuple[Key, int], int], name: Callable[[Key], Name],
             counters: list[str]) -> dict[Name, Counts]:
    rows = collections.defaultdict[Name, Counts](lambda: dict.fromkeys(counters, 0))
    for (key, kind), count in records.items():
        for counter in COUNTED_AS[kind]:
            rows[name(key)][counter] += count
    return dict(sorted(rows.items(), key=lambda row: [-count for count in row[1].values()]))


def of(recorded: Recorder, has_tlb: bool) -> Profile:
    counters = ["faults", "first_faults", "page_outs", *["tlb_misses"] * has_tlb]
    names = Names((site for site, _ in recorded.by_site), (data for data, _ in recorded.by_data))
    return Profile(counters, added_up(recorded.by_site, names.lines.__getitem__, counters),
                   added_up(recorded.by_data, names.of_data, counters),
                   {names.of_data(data): names.source_of(data) for data, _ in recorded.by_data},
                   names.notes())


def as_json(profile: Profile) -> dict[str, Any]:
    return {"lines": [{**line._asdict(), "source": line.source, **counts}
                      for line, counts in profile.lines.items()],
            "data": [{"name": name, **counts} for name, counts in profile.data.items()],
            "notes": profile.notes}


def count_columns(profile: Profile) -> list[Column]:
    return [Column(key, heading) for key, heading in HEADINGS.items()
            if key in ("repeat_faults", *profile.counters)]


def rows_of(profile: Profile) -> list[list[dict[str, Any]]]:
    """Those of the lines, and those of the data."""
    def row(counts: Counts, **words: str | None) -> dict[str, Any]:
        return {**counts, "repeat_faults": counts["faults"] - counts["first_faults"], **words}

    return [[row(counts, kind="line", name=str(line), function=line.function, source=line.text)
             for line, counts in profile.lines.items()],
            [row(counts, kind="data", name=name, source=profile.makers[name])
             for name, counts in profile.data.items()]]


def worst(rows: list[dict[str, Any]], columns: list[Column], noun: str) -> list[dict[str, Any]]:
    """One row has the sum of the rest. A row with the most of any count is never among those."""
    leaders = [max(rows, key=operator.itemgetter(column.key)) for column in columns]
    shown = [row for place, row in enumerate(rows) if place < MOST_SHOWN or row in leaders]
    rest = [row for row in rows[MOST_SHOWN:] if row not in leaders]
    return shown + [{"name": counted(len(rest), f"other {noun}"), **{
        column.key: sum(row[column.key] for row in rest) for column in columns}}] * bool(rest)


def text_table(rows: list[dict[str, Any]], columns: list[Column], noun: str) -> str:
    """On a terminal, a long line of source is cut short."""
    chart = Chart("", "", [*columns, Column("name", noun)], worst(rows, columns, noun), [])
    table = [charts.tables.aligned(chart, column) for column in chart.columns]
    room = max(terminal.width() - sum(len(each[0]) + 2 for each in table), LEAST_SOURCE)

    def cut(text: str) -> str:
        return f"{text[:room - 3]}..." if len(text) > room and sys.stdout.isatty() else text

    if any(row.get("source") for row in chart.rows):
        table.append(charts.tables.aligned(chart, Column("source", "source", cut)))
    return charts.tables.text_block(table, charts.tables.GAP)


def as_text(profile: Profile) -> str:
    lines, data = rows_of(profile)
    columns = count_columns(profile)
    return paragraphs(text_table(lines, columns, "line"), text_table(data, columns, "name"),
                      terminal.paint(LEGEND, "detail"))


def as_chart(profile: Profile, title: str, is_whole: bool) -> Chart:
    """With `is_whole` it has every row. Otherwise it has few enough to plot."""
    columns = count_columns(profile)
    lines, data = rows_of(profile)
    return Chart(
        title, LEGEND, [Column("kind", "kind"), Column("name", "line or data"), *columns,
                        Column("function", "function"), Column("source", "source")],
        lines + data if is_whole else worst(lines, columns, "line") + worst(data, columns, "name"),
        [Bars("name", ["first_faults", "repeat_faults"], "faults")], profile.notes)
