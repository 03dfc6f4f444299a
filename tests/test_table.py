"""The textbook's table, on the terminal and as Markdown and LaTeX."""

import os
import pty
import re
import subprocess

import pytest
from support import TEXTBOOK, faultline, output_of

from launcher.options import settings, source
from launcher.output import render, table, units
from launcher.runs import engines

FIFO_TABLE = """\
reference │  7  0  1  2  0  3  0  4  2  3  0  3  2  1  2  0  1  7  0  1
──────────┼────────────────────────────────────────────────────────────
frame 0   │  7  7  7  2  2  2  2  4  4  4  0  0  0  0  0  0  0  7  7  7
frame 1   │  ·  0  0  0  0  3  3  3  2  2  2  2  2  1  1  1  1  1  0  0
frame 2   │  ·  ·  1  1  1  1  0  0  0  3  3  3  3  3  2  2  2  2  2  1
──────────┼────────────────────────────────────────────────────────────
fault     │  F  F  F  F     F  F  F  F  F  F        F  F        F  F  F
victim    │           7     0  1  2  3  0  4        2  3        0  1  2

15 faults in 20 references: a fault rate of 75%
"""


def cells(text, label):
    """What the rows with this label hold, across all the blocks."""
    return " ".join(" ".join(re.findall(rf"^ *{label} *│(.*)", text, re.MULTILINE)).split())


def on_a_terminal(*words, **variables):
    ours, its = pty.openpty()
    faultline(*words, capture_output=False, stdout=its, stderr=subprocess.DEVNULL,
              env={**os.environ, "TERM": "xterm", **variables})
    text = os.read(ours, 4096).decode()
    os.close(ours)
    os.close(its)
    return text


@pytest.mark.parametrize("command, engine", [("sim", "simulator"), ("refs", "kernel")])
def test_the_textbooks_table(command, engine):
    text = output_of(command, "--policy", "fifo", TEXTBOOK)
    assert FIFO_TABLE in text and engine in text.splitlines()[0]


@pytest.mark.parametrize("width", [30, 47])
def test_it_wraps_and_loses_nothing(width):
    text = output_of("sim", "--policy", "fifo", TEXTBOOK, env={**os.environ, "COLUMNS": str(width)})
    assert max(map(len, text.splitlines())) <= width
    for label in "reference", "frame 2", "victim":
        assert cells(text, label) == cells(FIFO_TABLE, label)


def test_colour_is_for_a_terminal_that_wants_it():
    coloured = on_a_terminal("sim", "1 2w")
    assert "\033[" in coloured
    assert re.sub(r"\033\[[\d;]*m", "", coloured) == on_a_terminal("sim", "1 2w", NO_COLOR="1")


def test_an_ascii_terminal_gets_ascii():
    text = output_of("sim", "1 2", env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert "frame 1   |  .  2\n" in text


def test_writes_and_dirty_pages_are_marked():
    text = output_of("sim", "--frames", 1, "1w 1 2")
    assert [cells(text, label) for label in ("reference", "frame 0", "page-outs")] == [
        "1w 1 2", "1* 1* 2", "1"]


def test_ticks_show_only_where_they_matter():
    aging, fifo = (output_of("sim", "--policy", name, "--tick", 2, "1 2 3")
                   for name in ("aging", "fifo"))
    assert cells(aging, "reference") == "1 2 | 3" and "every 2 references" in aging
    assert cells(fifo, "reference") == "1 2 3" and "tick" not in fifo


def test_explain_shows_the_bits_the_hand_and_the_reason():
    text = output_of("sim", "--policy", "clock", "--frames", 2, "--explain", "1w 2 3")
    assert [cells(text, label) for label in ("R", "M", "hand at")] == [
        "1 1 1 1 0", "1 1 0 0 0", "0 0 1"]
    assert ("Step 3: the hand cleared the R bits of pages 1 and 2. Then page 3 replaced page 1 "
            "(now R=0, M=1), because it was the first") in " ".join(text.split())


@pytest.mark.parametrize("flags, string, label, row", [
    (["--policy", "aging", "--set", "bits=3"], "1 | | 1 |", "count", "000 100 010 010 101"),
    (["--policy", "opt"], "1 2 1", "next use", "3 never never"),
    (["--policy", "car"], "1", "note", "T1"),
])
def test_explain_shows_what_the_policy_keeps(flags, string, label, row):
    assert cells(output_of("sim", *flags, "--frames", 1, "--explain", string), label) == row


def test_a_long_input_gets_totals_unless_steps_are_asked_for():
    string = "9 " * 1000
    text = output_of("sim", string)
    assert "│" not in text
    assert "1 fault in 1,000 references: a fault rate of 0.1%" in text and "time 8.2 µs" in text
    assert cells(output_of("sim", "--steps", string), "reference") == string.strip()


def test_frames_that_stay_empty_do_not_flood_the_table():
    assert re.findall(r"\nframe (\d+)", output_of("sim", "--frames", 9999, "1 2")) == ["0", "1"]


def test_markdown():
    text = output_of("sim", "--policy", "nru", "--frames", 1, "--table", "markdown", "1w | 2")
    rows = [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
            for line in text.splitlines() if line.startswith("|")]
    assert rows[:3] == [["reference", "1w", r"\|", "2"], [":--", ":-:", ":-:", ":-:"],
                        ["frame 0", r"**1**\*", "", "**2**"]]


def test_latex_breaks_a_wide_table():
    text = output_of("sim", "--table", "latex", f"{TEXTBOOK} {TEXTBOOK}")
    widths = [len(columns) for columns in re.findall(r"\\begin\{tabular\}\{l\|(c+)\}", text)]
    assert sum(widths) == 40 and len(widths) == 2
    assert {line.count("&") for line in text.splitlines() if "&" in line} == set(widths)


@pytest.mark.parametrize("style, escaped", [
    ("markdown", r"a\_b\|\<i\>\&%\\x"),
    ("latex", r"a\_b\textbar{}\textless{}i\textgreater{}\&\%\textbackslash{}x"),
])
def test_a_pages_name_stays_text(style, escaped):
    result = engines.simulate(settings.configure("fifo", 1), source.from_text("1"),
                              engines.Steps.ALL)
    renamed = result._replace(lines=[line.replace("name\t0\t1", "name\t0\t" + r"a_b|<i>&%\x")
                                     for line in result.lines])
    assert escaped in render.STYLES[style](table.from_json(renamed.explain("--table")))


@pytest.mark.parametrize("nanoseconds, text", [
    (0, "0 ns"), (200, "200 ns"), (999.6, "1 µs"), (8199.8, "8.2 µs"), (6000050, "6 ms"),
    (1.234e12, "1,230 s"),
])
def test_durations(nanoseconds, text):
    assert units.duration(nanoseconds) == text
