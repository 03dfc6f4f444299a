"""Questions as they are pasted from books, slides and exam papers. None is misread in silence, and
the advice that a message gives works."""

import re

import pytest
from reader_support import prepare, read, refusal, steps_of

KEEP = "keep only the page numbers"


def advice_in(message, flag):
    """The first mention of the flag, with its value."""
    return re.search(rf"{flag} [\w,]*\w", message)[0].split()


def note_naming(flag, text, *flags):
    [note] = [note for note in read(text, *flags).notes if flag in note]
    return note


# ---- Bases ----

@pytest.mark.parametrize("text, flags, steps", [
    ("10 1f a 0x10 11h 0b1 c:w", "--base 16", "16 31 10 16 17 177 12:w"),
    ("10 0b11 0x10 11h 101B 1..11", "--base 2", "2 3 16 17 5 1 2 3"),
    ("010 0b11 0x10 11h 00000012", "--base 10", "10 3 16 17 12"),
    ("ACE", "--base 16", "2766"), ("1010", "--base 2", "10"),
    ("(10 11) x 2", "--base 2", "2 3 2 3"),
    ("1a0F", "--base 16 --format digits", "1 10 0 15"),
    ("10\n11 W", "--base 16", "16 17:w"), ("page,op\n10,W", "--base 2", "2:w"),
    ("10 11\n10 11", "--base 16 --columns pid,page", "17 17"),
    ("10 2", "--base 16 --columns page,count", "16 17"),
    ("00008192 W", "--base 10 --columns address,op", "2:w"),
    ("8192 W\n0x1000 R", "--base 10 --format rw", "2:w 1"), ("2000h W", "--format rw", "2:w"),
    ("00101001 R\n01000111 W", "--base 2 --page-size 32", "1 2:w"),
    ("0b0110 0B1000w", "", "6 8:w"), ("0b0110 0b1000", "--page-size 4", "1 2"),
    ("0b0110 R\n0b1000 W", "--page-size 4", "1 2:w"), ("address\n0b1000", "--page-size 4", "2"),
    ("0b" + "1" * 64, "--page-size 1", str(2**64 - 1)),
    ("0b10 2a00w", "--page-size 256", "11 42:w"), ("0b001010 R\n0041f7a0 W", "", "45057 1055:w"),
    ("I 0b001010,4", "", "45057"),
])
def test_a_base(text, flags, steps):
    assert steps_of(text, *flags.split()) == steps


@pytest.mark.parametrize("text, flags, as_read, as_advised", [
    ("09 10 11", "", "9 10 11", "9 16 17"), ("09\n10", "", "9 10", "9 16"),
    ("page\n09\n10", "", "9 10", "9 16"), ("09 10\nr w", "", "9 10:w", "9 16:w"),
    ("1 09\n1 10", "--columns _,page", "9 10", "9 16"),
    ("100000 111111", "--page-size 32", "3125 3472", "1 1"),
    ("0100 1100", "--page-size 4", "25 275", "1 3"),
    ("101B 110B", "--page-size 4", "1030 1090", "1 1"),
    ("10100110 R\n10111111 W", "--page-size 32", "8421384 8423560:w", "5 5:w"),
    ("00001000", "--page-size 4 --columns address", "1024", "2"),
    ("Addresses (hex): 1000 2000", "--page-size 256", "3 7", "16 32"),
    ("address (hex)\n1000", "--page-size 256", "3", "16"),
    ("# in decimal\n16777216 R", "", "92023", "4096"),
    ("0B10 0200", "--page-size 256", "0 0", "11 2"),
    ("0b001010 R\n0b001100 W", "", "10 12:w", "45057 45057:w"),
    ("0b001010 R", "--format rw --page-size 4", "46138372", "2"),
])
def test_a_base_in_doubt_gets_a_note(text, flags, as_read, as_advised):
    advice = advice_in(note_naming("--base", text, *flags.split()), "--base")
    assert steps_of(text, *flags.split()) == as_read
    assert steps_of(text, *flags.split(), *advice) == as_advised
    assert not any("--base" in note for note in read(text, *flags.split(), *advice).notes)


@pytest.mark.parametrize("text, flags", [
    ("10 11 100", ""), ("0100, 0432", "--page-size 100"), ("100000 250000", "--page-size 100"),
    ("0b0110 0b1000", "--page-size 4"), ("0x0110 0x1000", "--page-size 4"), ("0041f7a0 R", "")])
def test_a_plain_base_gets_none(text, flags):
    assert read(text, *flags.split()).notes == []


def test_bits_in_groups_get_a_note():
    assert note_naming("remove the spaces", "1010 0110, 0011 1111", "--page-size", 32, "--base", 2)


@pytest.mark.parametrize("text, flags, said", [
    ("10 12", "--base 2", "'12' is not binary"), ("1 2a", "--base 10", "'2a' is not decimal"),
    ("0041f7a0 R", "--base 10 --format rw", "--base"), ("1 2", "--base 8", "2, 10 or 16"),
    ("ff 10", "--page-size 16", "--base 16"), ("bfffe798 1", "--base 16", "--page-size"),
    ("1010₂ 11₂", "--page-size 4", "'1010₂'"), ("FF₁₆ 1A₁₆", "--page-size 4", "'FF₁₆'"),
    ("faultline-trace 2\nr 1\nend 1", "--base 10", "leave out --base"),
])
def test_a_number_that_is_not_in_its_base(text, flags, said):
    assert said in refusal(text, *flags.split())


# ---- Counts, and the end of a list ----

@pytest.mark.parametrize("counts, pages, flags", [
    ("8\t4\t5\n", "6\n2\n6\n1\n0", ""), ("8, 4\n", "6\n2", ""), ("8 4\n1 3\n", "6\n2\n6", ""),
    ("4\n", "6\n2\n6", "--frames 4"),
    ("5\n", "6\n2\n6\n1\n0", ""), ("4\n5\n", "6\n2\n6\n1\n0\n-1", ""), ("4\n", "6 2 6 1 0", ""),
    ("4\n5\n", "6 2 6 1 0", ""), ("4 5\n", "6,2,6,1,0", ""), ("4\n", "6 W\n2 R", "--frames 4"),
    ("Input file\n\n# counts\n4 5\n", "6\n2", ""), ("4\n", "62610", "--format digits"),
])
def test_a_line_of_counts_is_read_as_pages_with_a_note(counts, pages, flags):
    advice = advice_in(note_naming("--skip", counts + pages, *flags.split()), "--skip")
    alone = steps_of(pages, *flags.split())
    assert steps_of(counts + pages, *flags.split()) == " ".join([*re.findall(r"\d", counts), alone])
    assert steps_of(counts + pages, *flags.split(), *advice) == alone


@pytest.mark.parametrize("text, steps", [("4 2\n6 W\n2 R", "6:w 2"),
                                         ("\n4\n0x1000 R\n0x2000 W", "1 2:w")])
def test_counts_that_do_not_fit_the_format_are_refused(text, steps):
    assert steps_of(text, *advice_in(refusal(text), "--skip")) == steps


@pytest.mark.parametrize("text", ["4\n6\n2\n6", "4 6 2\n6 1", "4 6 2 1\n6"])
def test_other_first_lines_get_no_note(text):
    assert read(text, "--frames", 3).notes == []


@pytest.mark.parametrize("text, format_taken", [
    ("6 2 -1", "string"), ("[6, 2, −1].", "string"), ("6,2\n-1 # end\n", "string"),
    ("6\n2\n-1\n\n", "pages"), ("6 R\n2 R\n-1", "pages"), ("Page\n6\n2\n-1", "csv")])
def test_minus_one_ends_a_list(text, format_taken):
    reading = read(text)
    assert (reading.steps, reading.format) == ("6 2", format_taken)
    assert note_naming("'-1' was taken as the end", text)


@pytest.mark.parametrize("text", ["6 -1 2", "6\n-1\n2", "6 2 -1 -1", "6 2 -10", "6-2-0\n-1"])
def test_any_other_negative_number_is_refused(text):
    assert "negative" in refusal(text)


# ---- Separators and marks ----

@pytest.mark.parametrize("text", [
    "6(R)--2(W)--0(R)", "6 -- 2w -- 0", "6---2w---0", "6——2w——0",
    "r w r\n6 2 0", "6,2,0\nR,W,R", "read\twrite\tread\n6\t2\t0", "6 & 2 & 0 \\\\\nr & w & r \\\\",
    "| Page | 6 | 2 | 0 |\n|---|---|---|---|\n| Op | R | W | R |",
    "+---+---+---+\n| r | w | r |\n+---+---+---+\n| 6 | 2 | 0 |\n+---+---+---+",
    "Question 2\nAccess type: read write read\nPage number: 6 2 0", "R/W r w r\n\nPage 6 2 0",
    "6 2\nr w\n\n0\nr",
])
def test_dashes_and_rows_of_marks(text):
    assert steps_of(text) == "6 2:w 0"


@pytest.mark.parametrize("text", ["6--2\n--0--1", "6--2--\n0--1", "String: 6--\n2--0--1"])
def test_a_string_may_wrap_at_its_dashes(text):
    assert steps_of(text) == "6 2 0 1"


def test_a_row_of_marks_goes_with_names_too_unless_the_format_is_given():
    assert steps_of("Page,a,b,c\nOp,r,w,r") == "a b:w c"
    assert steps_of("code stack code\nr w r") == "code stack:w code"
    assert note_naming("marks of the pages above", "a b c\nr w r")
    assert steps_of("a b c\nr w r", "--format", "string") == "a b c r w r"


@pytest.mark.parametrize("text, said", [
    ("1--5", "range"), ("1, 3--6", "range"), ("r w r\n6 2 0 1", "one for each page"),
    ("a b c d\nr w r", "one for each page"), ("Time 1 2 3\nOp r w r\nPage 6 2 0", "pair of rows"),
    ("6 2 | 0\nr w | r", "ticks"), ("| 6 | 2 | 0 |\n|   | w |   |", "2w"),
])
def test_dashes_and_marks_that_are_ambiguous(text, said):
    assert said in refusal(text)


# ---- Titles, labels and whole questions ----

@pytest.mark.parametrize("text", [
    "Take this list of pages: 6,\n2, 0", "Take the pages 6,\n2, 0", "Reference string: 6\n2 0",
    "Reference string: 6\n2\n0", "Look at the following reference string 6\n2 0",
    "Week 4\nThe order is: (6,\n2, 0)", "String:6,\n2,0", "String:6,2\n0", "String: 6 ->\n2 -> 0",
    "String: 6, 2 and\n0", "String: 6\n, 2, 0", "String: R(6),\nR(2), R(0)",
    "String: 6 R\n2 R\n0 R", "Seitenfolge: 6;\n2; 0", "页面走向：6，\n2，0",
    "Reference string 2\n6 2 0", "Frames: 4\nNumber of pages: 8\n6 2 0", "Pages: 3\n6 2 0",
    "Length of the reference string: 12\n6 2 0", "Number of virtual pages: 8\n6 2 0",
    "Week 9,,\n6,2,0",
    "The string, for 3 frames: 6\n2 0", "A string of length 3: 6\n2 0",
    "String 1, frames: 3\n6 2 0", "Take the following virtual pages: 6\n2 0",
    "--- Homework 3 ---\n6-2-0", "String for question 3\n6 2 0", "There are pages 0 to 7.\n6 2 0",
])
def test_a_title_keeps_its_numbers_and_takes_no_page(text):
    assert steps_of(text) == "6 2 0"


def test_nor_does_it_take_names_addresses_or_digits():
    assert steps_of("Pages: A,\nB, C") == "a b c"
    assert steps_of("Addresses: 0x1000,\n0x2000", "--page-size", 4096) == "1 2"
    assert steps_of("String: 017\n2327", "--format", "digits") == "0 1 7 2 3 2 7"
    assert "remove the label" in refusal("Trace: 0041f7a0 R\n0041f7a4 W")


@pytest.mark.parametrize("text", [
    "A program uses the pages 6, 2, 0, 1. How many faults does LRU take?",
    "Q3. [5 marks] Given 3 frames and the string 6, 2, 0, count the faults of (a) FIFO (b) LRU.",
    "Take this reference string:\n6, 2, 0, 1\nHow many faults are there with 3 frames",
    "With 3 frames, a program refers to 6,\n2, 0", "A program uses 6, 2, then\n0, 1, 3",
    "First page 6 and then: 2 0 1", "Pages 1 and 2 are in memory.\n6 2 0", "Pages: 8\n6 2 0",
    "String: 6, 2 (continued below)\n0 1", "页面走向为6，\n2，0，1。求缺页次数",
    "Use the pages A, B, C, A with three frames", "Page numbers: 6\n2 0", "Input: 6\n2\n0",
])
def test_a_whole_question_is_refused_with_what_to_keep(text):
    assert KEEP in refusal(text)


@pytest.mark.parametrize("text", ["Frames = 3; 6, 2, 0", "n = 3\n6 2 0", "The size is 3, 6 2 0"])
def test_a_label_of_a_count_gets_a_note(text):
    assert "'3' was read as a page" in note_naming(KEEP, text)
    assert len(read("With 3 frames: 6 2 0").notes) == 1


# ---- Advice on columns ----

@pytest.mark.parametrize("text, steps", [
    ("6 1 0 0\n2 2 0 1\n6 1 0 2\n9 1 0 3", "6 2 3 6 9"), ("6 0 5\n2 0 7\n6 0 1\n9 0 3", "6 2 6 9"),
    ("1 6 5\n2 2 7\n3 6 1\n4 9 3", "6 2 6 9"), ("7 6\n7 2\n8 6\n7 9", "7:6 7:2 8:6 7:9"),
    ("page pid\n6 1\n2 3", "1:6 3:2"),
    ("time op address page\n1 W 4096 7\n2 R 8192 7", "1:w 2"),
    ("1 0x1000 4\n2 0x1000 4", "1:1 2:1"),
])
def test_the_columns_that_a_message_suggests_can_be_read(text, steps):
    done, _ = prepare(text)
    assert steps_of(text, *advice_in((done.stderr or done.stdout).replace("--columns with", ""),
                                     "--columns")) == steps
