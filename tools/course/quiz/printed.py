"""Exercises to print, each on a page of its own: as a web page, or as a whole LaTeX document."""

from __future__ import annotations

import html
import itertools
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Union

from course.quiz.exercise import Exercise, Grid, Rows, Sheet
from launcher.output import render, terminal
from launcher.output.render import Piece, latex_escape
from launcher.output.table import Table

# In millimetres. The grids fit both A4 and Letter.
MARGIN, WIDTH = 15, 178
LETTER, PADDING, NARROWEST, WIDEST = 2.1, 2.5, 7, 30
MOST_ROWS = 36  # under the headings, on one page

Block = Union[Piece, Grid]


class Page(NamedTuple):
    title: str
    asks_name: bool
    blocks: list[Block]


def filled(table: Table) -> list[Block]:
    sections = [[[cell.text + cell.mark for cell in (row.label, *row.cells)] for row in section]
                for section in table.sections]
    return [Grid(f"{table.title}. {table.legend}", sections), *table.reasons]


def worked(exercise: Exercise) -> list[Block]:
    return [*exercise.answer, *(block for table in exercise.tables() for block in filled(table)),
            *(block for part in exercise.working for block in (f"{part['heading']}:",
                                                               *part["body"]))]


def pages(sheets: Sequence[Sheet], part: str) -> list[Page]:
    """The answers come after all the exercises, so that none is on the back of a student's page."""
    asked = [Page(sheet.title(), True, [*sheet.exercise.asked, *sheet.exercise.grids])
             for sheet in sheets if part != "answer"]
    return asked + [Page(sheet.title("Answer"), False, worked(sheet.exercise))
                    for sheet in sheets if part != "exercise"]


def by_height(sections: list[Rows]) -> list[list[Rows]]:
    """In groups that fit down the page."""
    groups: list[list[Rows]] = [[]]
    for section in sections:
        for first in range(0, len(section), MOST_ROWS):
            rows = section[first:first + MOST_ROWS]
            if sum(map(len, groups[-1])) + len(rows) > MOST_ROWS:
                groups.append([])
            groups[-1].append(rows)
    return groups


def strips(grid: Grid) -> Iterator[tuple[list[float], Grid]]:
    """The grid cut to fit the page, with the widths of each strip's columns."""
    rows = [row for section in grid.sections for row in section]
    label, *columns = (max(map(len, column)) for column in zip(*rows))
    label_width, needed = (max(NARROWEST, PADDING + LETTER * letters)
                           for letters in (label, max(grid.letters, *columns)))
    room = WIDTH - label_width
    each = math.ceil(len(columns) / math.ceil(len(columns) / max(room // needed, 1)))
    width = min(room / each, max(WIDEST, needed))
    head, *body = grid.sections
    cuts = itertools.product(range(1, len(columns) + 1, each), by_height(body))
    for number, (first, group) in enumerate(cuts):
        sections = [[[row[0], *row[first:first + each]] for row in section]
                    for section in (head, *group)]
        yield ([label_width, *[width] * (len(sections[0][0]) - 1)],
               Grid(grid.caption * (number == 0), sections))


# ---- HTML ----

STYLE = f"""
@page {{ margin: {MARGIN}mm }}
body {{ font: 10.5pt/1.3 serif; width: {WIDTH + 1}mm; margin: 0 auto }}
section + section {{ break-before: page }}
@media screen {{ section {{ margin: 15mm 0 }} }}
h1 {{ font-size: 14pt; margin: 0 0 3mm; overflow-wrap: anywhere }}
p, table {{ margin: 2.5mm 0 }}
.name {{ margin: 7mm 0 4mm; border-bottom: 1px solid }}
table {{ border-collapse: collapse; break-inside: avoid }}
caption {{ text-align: left; padding-bottom: 1mm }}
th, td {{ padding: 0 3mm; font-weight: normal; text-align: right }}
.given tr:first-child {{ border-bottom: 1px solid }}
.grid {{ font-size: 9.5pt; table-layout: fixed }}
.grid tbody {{ border: 2px solid }}
.grid th, .grid td {{ border: 1px solid #666; height: 5.8mm; padding: 0; text-align: center }}
.grid th {{ text-align: left; padding-left: 1mm; white-space: pre }}
"""


def html_rows(rows: Rows) -> str:
    return "".join(f"<tr><th>{label}{''.join(f'<td>{cell}' for cell in cells)}\n"
                   for label, *cells in ([cell and html.escape(cell) for cell in row]
                                         for row in rows))


def html_strip(widths: list[float], grid: Grid) -> str:
    return (f'<table class="grid" style="width: {sum(widths):.1f}mm">'
            + f"<caption>{html.escape(grid.caption)}</caption>" * bool(grid.caption)
            + f'<col style="width: {widths[0]:.1f}mm">\n'
            + "".join(f"<tbody>{html_rows(section)}" for section in grid.sections) + "</table>")


def html_block(block: Block) -> str:
    if isinstance(block, Grid):
        return "\n".join(html_strip(*strip) for strip in strips(block))
    return (f"<p>{html.escape(block)}</p>" if isinstance(block, str) else
            f'<table class="given">{html_rows(block)}</table>')


def as_html(sheets: Sequence[Sheet], part: str) -> str:
    lines = ['<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>Quiz</title>',
             f'<link rel="icon" href="data:,">\n<style>{STYLE}</style>']
    for page in pages(sheets, part):
        lines += ["<section>", f"<h1>{html.escape(page.title)}</h1>",
                  *['<p class="name">Name:</p>'] * page.asks_name, *map(html_block, page.blocks),
                  "</section>"]
    return "\n".join([*lines, "</html>\n"])


# ---- LaTeX, for pdflatex with only the packages that every TeX has ----

PREAMBLE = rf"""\documentclass{{article}}
\usepackage[T1]{{fontenc}}
\usepackage[utf8]{{inputenc}}
\IfFileExists{{lmodern.sty}}{{\usepackage{{lmodern}}}}{{}}
\usepackage[a4paper, margin={MARGIN}mm, bottom={MARGIN + 18}mm]{{geometry}} % fits on Letter too
\usepackage{{array}}
\pagestyle{{empty}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{2.5mm}}
\raggedright
\newcolumntype{{C}}[1]{{>{{\centering\arraybackslash}}p{{\dimexpr#1-\arrayrulewidth}}}}
\newcolumntype{{L}}[1]{{>{{\hspace{{1mm}}\rule[-1.8mm]{{0pt}}{{5.8mm}}}}p{{#1}}}}
% What to print for a letter that LaTeX does not know: the letter, its code, and its stand-in.
\newcommand{{\standin}}[3]{{%
  \ifcsname u8:\detokenize{{#1}}\endcsname\else\DeclareUnicodeCharacter{{#2}}{{#3}}\fi}}"""
ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0323\u0327",
                   "`'^~=u.\"rvdc"))


def latex_stand_in(letter: str) -> str | None:
    """A Latin letter, with those of its accents that LaTeX has."""
    text, *marks = list(unicodedata.normalize("NFD", letter))
    if not marks or not text.isalpha() or not text.isascii():
        return None
    for mark in sorted((each for each in marks if each in ACCENTS), key=unicodedata.combining,
                       reverse=True):  # those above it go on first
        text = rf"\{ACCENTS[mark]}{{{text}}}"
    return text


def latex_text(text: str) -> str:
    """T1 fonts would join two commas or quotation marks into one sign."""
    return re.sub(r"(?<=[,`'!?])(?=[,`'])", "{}", latex_escape(text))


def latex_strip(widths: list[float], grid: Grid) -> str:
    columns = "".join(f"{'C' if place else 'L'}{{{width:.1f}mm}}|"
                      for place, width in enumerate(widths))
    sections = ("".join(" & ".join(latex_text(cell).replace("  ", r"\quad ") for cell in row)
                        + " \\\\ \\hline\n" for row in section) for section in grid.sections)
    return (rf"{latex_text(grid.caption)}\par\nopagebreak" "\n" * bool(grid.caption)
            + rf"{{\small\setlength{{\tabcolsep}}{{0pt}}\begin{{tabular}}{{|{columns}}}\hline" "\n"
            + "\\noalign{\\hrule height .6pt}\n".join(sections) + r"\end{tabular}}")


def latex_block(block: Block) -> str:
    if isinstance(block, Grid):
        return "\n\n".join(latex_strip(*strip) for strip in strips(block))
    return latex_text(block) if isinstance(block, str) else render.grid(block, "latex")


def as_latex(sheets: Sequence[Sheet], part: str) -> str:
    letters = sorted({each for sheet in sheets for each in sheet.title() if not each.isascii()})
    foreign = [sheet for sheet in sheets
               if any(each > "\u017f" and each.isalpha() and not latex_stand_in(each)
                      for each in sheet.title())]
    if foreign:
        terminal.note(f"pdflatex lacks letters of {len(foreign)} of the names, such as "
                      f"{foreign[0].student}, and will print their codes. A .html file has every "
                      "letter")
    lines = [PREAMBLE, *(rf"\standin{{{each}}}{{{ord(each):04X}}}"
                         rf"{{{latex_stand_in(each) or f'[U+{ord(each):04X}]'}}}"
                         for each in letters), r"\begin{document}"]
    for page in pages(sheets, part):
        lines += [render.paragraphs(rf"{{\Large\bfseries {latex_text(page.title)}\par}}",
                                    r"\medskip Name: \hrulefill" * page.asks_name,
                                    *map(latex_block, page.blocks)), "\\clearpage\n"]
    return "\n".join([*lines, "\\end{document}\n"])
