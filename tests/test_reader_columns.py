"""Traces in columns: --columns, processes, and tables that must not pass for strings."""

import pytest
from reader_support import read, refusal, steps_of


@pytest.mark.parametrize("text, columns, steps", [
    ("12 1\n30 1\n012 1", "pid,page", "12:1 30:1 12:1"),
    ("sep=;\n12.0;1.0\n12;2", "pid,page", "1 2"),
    ("7 1\n7 2", "pid,page", "1 2"),
    ("P1: 5\np2: 5", "pid, page", "p1:5 p2:5"), ("1:5\n2:5", "PID,PAGE", "1:5 2:5"),
    ("1\t5\n2    5", "pid,page", "1:5 2:5"), ("| 1 | 5 |\n| 2 | 5 |", "pid,page", "1:5 2:5"),
    ('"a, b",5,\nc,5,W # last', "_,page,op", "5 5:w"),
    ("2024-03-01 12:00:00;7", "_,page", "7"), ("12:00:00 7", "_,page", "7"),
    ("s 0x7000 0\nl 0x7fff 1", "op,address,pid", "0:7:w 1:7"),
    ("8192 0\n4096 1", "address,op", "2 1:w"), ("00002000\n00001000", "address", "2 1"),
    ("2000\n1a00", "address", "2 1"), (" M 3000,4", "op,address,_", "0:w"),
    ("5 3\n6 1", "page,count", "5 6 7 6"), ("4095 2", "address,count", "0 1"),
    ("pid page\n--- ----\n1 5", "pid,page", "5"),
])
def test_named_columns(text, columns, steps):
    assert steps_of(text, "--columns", columns) == steps


def test_a_header_can_name_the_processes():
    reading = read("pid,page,op\n1,4,W\n2,4,R\n1,4,R")
    assert (reading.steps, reading.notes) == ("1:4:w 2:4 1:4", [])
    assert "2 processes" in reading.description


def test_a_markdown_table():
    assert steps_of("| page | op |\n|---|:-:|\n| 1 | R |\n| 2 | W |") == "1 2:w"


def test_skip_counts_every_line_and_says_so():
    reading = read("3\r\n\r\nnot, a page!\r\n1\r\n2", "--skip", 3)
    assert (reading.steps, reading.notes) == ("1 2", ["passed over 3 lines, as --skip says"])
    assert "line 3" in refusal("3\n1\n?", "--skip", 1)
    assert "--skip" in refusal("1\n2", "--skip", 2)


@pytest.mark.parametrize("text, columns, said", [
    ("1 5 9", "pid,page", "has 3 columns"), ("1 5\n2", "pid,page", "line 2"),
    ("t lbn\n1 5", "_,page", "--skip 1"), ("1 5", "pid,pge", "'pge'"),
    ("1 5", "pid,_", "needs a page"),
    ("1 5\nNaN 5", "pid,page", "not a process"), ("1.2E+07,5", "pid,page", "not a process"),
    ("My trace,\n1,5", "pid,page", "--skip"),
    ("1 5", "page,address", "second column"), ("5 0", "page,count", "from 1 up"),
    ("5 99999999999", "page,count", "limit"), ("5 X", "page,op", "neither a read"),
])
def test_columns_that_do_not_fit(text, columns, said):
    message = refusal(text, "--columns", columns)
    assert said in message and "--columns" in message


ZERO_COLUMN = "5 1 0\n9 2 0\n5 1 0\n7 1 0"
FRAMES = "page,loaded,R\n0,17,1\n1,28,0"


@pytest.mark.parametrize("text, flag, as_before, steps", [
    ("s 0x7000 1\nl 0x7000 0", "--columns op,address,pid", "ls", "7:w 7"),
    ("7000a R 4\n" * 9000 + "7000a W 0", "--columns address,op,pid", "rw", "112 " * 9000 + "112:w"),
    (ZERO_COLUMN, "--columns", "string", " ".join(ZERO_COLUMN.split())),
    ("4\n" + ZERO_COLUMN, "--columns", "string", "4 " + " ".join(ZERO_COLUMN.split())),
    ("pid page\n1 4\n2 4", "--columns", "string", "1 4 2 4"),
    ("1 0x1000 W\n2 0x1000 R", "--columns", "din", "1:w 1"),
    (FRAMES, "--start", "csv", "0 1"),
    ("Page Loaded\n0 17\n1 28", "--start", "string", "0 17 1 28"),
], ids=lambda value: value[:12])
def test_a_table_that_would_be_misread_is_refused(text, flag, as_before, steps):
    assert flag in refusal(text)
    assert steps_of(text, "--format", as_before) == steps


def test_a_trace_may_have_the_columns_of_a_start():
    assert steps_of(FRAMES + "\n0,30,1") == "0 1 0"


@pytest.mark.parametrize("text", [
    "1 R 5\n2 W 5", "R 1 5\nW 2 7", "1:5\n2:5", "P1 5\nP2 5", "12 1\n12 2\n30 1\n12 1",
    "time,size,lbn\n1,512,700\n2,512,701", "l 0x1000\nl 0x2000 4 4", "page,op\n1,X",
    "L 1000\nS 2000"])
def test_every_refusal_of_columns_names_the_flag(text):
    assert "--columns" in refusal(text)


@pytest.mark.parametrize("text, said", [
    ("3 7 1\n2 7 5\n8 7 1\n2 7 4", "column 2 is constant"),
    ("3 10 1\n2 25 5\n8 31 1\n2 90 4", "column 2 counts up"),
    ("3 7 1\n2 4 0\n8 7 1\n2 5 0", "column 3 has only 0 and 1"),
    ("12 1\n30 2\n12 1", "--columns"), ("3|4\n2|5\n3|6\n2|4", "--columns"),
    ("3 7 5\n2 4 9\n" * 4, "--columns"), ("who what where\n3 7 5\n2 4 9", "--columns"),
    ("R 0x1000 12\nW 0x1000 30", "--columns op,address,pid"),
    ("12: R 0x1000\n30: W 0x1000", "--columns pid,op,address"),
    ("1 0x1000\n2 0x1000", "--columns pid,address"),
])
def test_what_may_be_a_table_is_read_with_a_note(text, said):
    assert any(said in note for note in read(text).notes)


def test_each_column_that_is_passed_over_gets_a_note():
    assert [note.split("' ")[1] for note in read("1 2 3", "--columns", "_,page,_").notes] == [
        f"is in column {number}, which was passed over" for number in (1, 3)]


def test_a_wrapped_string_gets_none():
    assert read("7 0 1 2 0\n3 0 4 2 3\n0 3 2 1 2\n0 1 7 0 1").notes == []


@pytest.mark.parametrize("text, steps", [
    ("I 5001000\nS 5002000\nM 5001000", "20481 20482:w 20481:w"), (" L 30,4\n S 1038,4", "0 1:w")])
def test_lackey_without_sizes_or_with_short_addresses(text, steps):
    assert (read(text).format, read(text).steps) == ("lackey", steps)
