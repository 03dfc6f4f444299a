"""Draws a Table for the terminal, in Markdown or in LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple, Union

from launcher.output import terminal
from launcher.output.table import Cell, Row, Table
from launcher.output.terminal import paint

LATEX_WIDTH = 78  # in the terminal's characters: about what fits across an article's page
MARKDOWN_ESCAPES = {special: "\\" + special for special in "\\`*_[]<>|&~$"}
LATEX_ESCAPES = {
    **{special: "\\" + special for special in "#$%&_{}"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "|": r"\textbar{}", "<": r"\textless{}", ">": r"\textgreater{}", "µ": r"$\mu$",
    "[": "{[}", "*": "{*}",  # either would be taken as part of a \\ before it
}


class Column(NamedTuple):
    place: int
    text_width: int
    mark_width: int


def all_rows(table: Table) -> list[Row]:
    return [row for section in table.sections for row in section]


def label_width(table: Table) -> int:
    return max(len(row.label.text) for row in all_rows(table))


def blocks(table: Table, width: int) -> Iterator[list[Column]]:
    """The columns, in runs that each fit in `width` beside the labels."""
    block: list[Column] = []
    used = 0
    for place, cells in enumerate(zip(*(row.cells for row in all_rows(table)))):
        column = Column(place, max(len(cell.text) or 1 for cell in cells),
                        max(len(cell.mark) for cell in cells))
        if block and label_width(table) + 2 + used + span(column) > width:
            yield block
            block, used = [], 0
        block.append(column)
        used += span(column)
    if block:
        yield block


def span(column: Column) -> int:
    return 2 + column.text_width + column.mark_width


def paragraphs(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))


# ---- The terminal ----

def text_cell(cell: Cell, column: Column) -> str:
    text = cell.text or {"empty": "·", "tick": "┊"}.get(cell.style, "")
    return (" " * (2 + column.text_width - len(text)) + paint(text, cell.style)
            + paint(cell.mark, "write") + " " * (column.mark_width - len(cell.mark)))


def text_block(table: Table, block: list[Column]) -> str:
    labels = label_width(table) + 1

    def line(row: Row) -> str:
        label = paint(row.label.text, row.label.style) + " " * (labels - len(row.label.text))
        cells = "".join(text_cell(row.cells[column.place], column) for column in block)
        return (label + paint("│", "rule") + cells).rstrip()

    rule = paint("─" * labels + "┼" + "─" * sum(map(span, block)), "rule")
    return f"\n{rule}\n".join("\n".join(map(line, section)) for section in table.sections)


def as_text(table: Table) -> str:
    wrap = terminal.wrap
    headline, *other_totals = map(wrap, table.totals)
    return paragraphs(
        paint(wrap(table.title), "heading") + "\n" + paint(wrap(table.subtitle), "detail"),
        *(text_block(table, block) for block in blocks(table, terminal.width())),
        paint(wrap(table.legend), "detail"),
        "\n".join(wrap(reason, later="  ") for reason in table.reasons),
        "\n".join([paint(headline, "heading"), *other_totals]))


# ---- Markdown ----

def markdown_escape(text: str) -> str:
    return "".join(MARKDOWN_ESCAPES.get(letter, letter) for letter in text)


def markdown_cell(cell: Cell) -> str:
    text = markdown_escape(cell.text.strip())
    return (f"**{text}**" if cell.style == "loaded" else text) + markdown_escape(cell.mark)


def as_markdown(table: Table) -> str:
    def bullets(lines: list[str]) -> str:
        return "\n".join(f"- {markdown_escape(line)}" for line in lines)

    rows = [[markdown_cell(cell) for cell in (row.label, *row.cells)] for row in all_rows(table)]
    if rows:
        rows.insert(1, [":--", *[":-:"] * (len(rows[0]) - 1)])
    widths = [max(map(len, column)) for column in zip(*rows)]
    grid = "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)
    return paragraphs(f"**{markdown_escape(table.title)}.** {markdown_escape(table.subtitle)}.",
                      grid, markdown_escape(table.legend), *map(markdown_escape, table.reasons),
                      bullets(table.totals))


# ---- LaTeX, with no package needed ----

def latex_escape(text: str) -> str:
    return "".join(LATEX_ESCAPES.get(letter, letter) for letter in text).replace("--", "-{}-")


def latex_cell(cell: Cell) -> str:
    text = latex_escape(cell.text).replace("  ", r"\quad ")
    if cell.style == "loaded":
        text = rf"\textbf{{{text}}}"
    return text + latex_escape(cell.mark)


def latex_block(table: Table, block: list[Column]) -> str:
    lines = [r"\noindent{\small\setlength{\tabcolsep}{4pt}%",
             rf"\begin{{tabular}}{{l|{'c' * len(block)}}}"]
    for section in table.sections:
        for row in section:
            cells = [row.label, *(row.cells[column.place] for column in block)]
            lines.append(" & ".join(map(latex_cell, cells)) + r" \\")
        lines.append(r"\hline")
    return "\n".join([*lines[:-1], r"\end{tabular}}\par\medskip"])


def as_latex(table: Table) -> str:
    def lines(*texts: str) -> str:
        body = " \\\\\n".join(map(latex_escape, texts))
        return body and rf"\noindent {body}\par\medskip"

    return paragraphs(
        rf"\noindent\textbf{{{latex_escape(table.title)}.}} {latex_escape(table.subtitle)}."
        r"\par\medskip",
        *(latex_block(table, block) for block in blocks(table, LATEX_WIDTH)),
        lines(table.legend), lines(*table.reasons), lines(*table.totals))


STYLES: dict[str, Callable[[Table], str]] = {
    "text": as_text, "markdown": as_markdown, "latex": as_latex,
}


# ---- Pieces of a document, in each of those styles ----

Piece = Union[str, list[list[str]]]  # a paragraph, or the rows of a grid
PARAGRAPHS: dict[str, Callable[[str], str]] = {
    "text": terminal.wrap, "markdown": markdown_escape, "latex": latex_escape,
}
SUBHEADINGS: dict[str, Callable[[str], str]] = {
    "text": lambda text: paint(f"{text}:", "heading"),
    "markdown": lambda text: f"### {markdown_escape(text)}",
    "latex": lambda text: rf"\subsubsection*{{{latex_escape(text)}}}",
}


def grid(rows: list[list[str]], style: str) -> str:
    """A small table of numbers under a header. Each style of text can be given to --start."""
    if style == "latex":
        head, *body = (" & ".join(row) + r" \\" for row in rows)
        return "\n".join([rf"\begin{{tabular}}{{{'c' * len(rows[0])}}}", head, r"\hline", *body,
                          r"\end{tabular}"])
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = [list(map(str.rjust, row, widths)) for row in rows]
    if style == "text":
        return "\n".join(map("  ".join, lines))
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def pieces(given: list[Piece], style: str) -> list[str]:
    return [PARAGRAPHS[style](each) if isinstance(each, str) else grid(each, style)
            for each in given]
