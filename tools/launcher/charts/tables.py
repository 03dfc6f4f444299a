"""A chart's table: for the terminal, for a spreadsheet and for a web page."""

from __future__ import annotations

import csv
import html
import io
from typing import Any

from launcher.charts.model import Chart, Column
from launcher.output import terminal
from launcher.output.render import paragraphs
from launcher.output.terminal import paint, printable

GAP, NARROW_GAP = "  ", " "
LONG_TABLE = 8  # rows
FORMULA_STARTS = ("=", "+", "-", "@")
PAGE_STYLE = """
body { font: 1.2rem/1.4 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 1rem }
svg { width: 100%; height: auto }
table { border-collapse: collapse; margin: 1rem auto; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .8rem; border-bottom: 1px solid #bbb; text-align: right }
.text { text-align: left }
"""


def aligned(chart: Chart, column: Column) -> list[str]:
    """The heading, a rule and the cells, all of one width."""
    texts = [printable(column.heading), *map(column.text, chart.rows)]
    width = max(map(len, texts))
    heading, *cells = (text.ljust(width) if chart.is_text(column) else text.rjust(width)
                       for text in texts)
    return [heading, "─" * width, *cells]


def fits(columns: list[list[str]], gap: str) -> bool:
    return len(gap.join(column[0] for column in columns)) <= terminal.width()


def text_block(columns: list[list[str]], gap: str) -> str:
    heading, rule, *rows = (gap.join(cells).rstrip() for cells in zip(*columns))
    return "\n".join([paint(heading, "heading"), paint(rule, "rule"), *rows])


def text_blocks(chart: Chart) -> list[str]:
    """A table too wide for the terminal comes in blocks, each with the first column. A long one
    has its columns closer together instead, if that is enough."""
    first, *others = columns = [aligned(chart, column) for column in chart.columns]
    if len(chart.rows) >= LONG_TABLE and fits(columns, NARROW_GAP) and not fits(columns, GAP):
        return [text_block(columns, NARROW_GAP)]
    blocks = [[first]]
    for column in others:
        if not fits([*blocks[-1], column], GAP) and len(blocks[-1]) > 1:
            blocks.append([first])
        blocks[-1].append(column)
    return [text_block(block, GAP) for block in blocks]


def as_text(chart: Chart) -> str:
    title, subtitle, notes = ("\n".join(terminal.wrap(printable(line)) for line in lines)
                              for lines in ([chart.title], chart.subtitle.split("\n"), chart.notes))
    return paragraphs(f"{paint(title, 'heading')}\n{paint(subtitle, 'detail')}".rstrip(),
                      *text_blocks(chart), notes)


def csv_cell(value: Any) -> Any:
    """A spreadsheet would run =1+1, but takes what follows an apostrophe as text."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(FORMULA_STARTS) else text


def as_csv(chart: Chart) -> str:
    text = io.StringIO()
    keys = [column.key for column in chart.columns]
    rows: list[list[Any]] = [keys, *([row.get(key) for key in keys] for row in chart.rows)]
    csv.writer(text).writerows(map(csv_cell, row) for row in rows)
    return text.getvalue()


def as_html(chart: Chart, svg: str) -> str:
    """One file that needs no other: the picture, which has the titles, then the table."""

    def element(tag: str, text: str, attributes: str = "") -> str:
        return f"<{tag}{attributes}>{html.escape(printable(text))}</{tag}>"

    def line(tag: str, texts: list[str]) -> str:
        return f"<tr>{''.join(map(element, [tag] * len(texts), texts, classes))}</tr>"

    classes = [' class="text"' if chart.is_text(column) else "" for column in chart.columns]
    return "\n".join([
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width">\n<link rel="icon" href="data:,">',
        element("title", chart.title), f"<style>{PAGE_STYLE}</style>", svg[svg.index("<svg"):],
        "<table>", line("th", [column.heading for column in chart.columns]),
        *(line("td", [column.text(row) for column in chart.columns]) for row in chart.rows),
        "</table>", *(element("p", note) for note in chart.notes), "</html>\n"])
