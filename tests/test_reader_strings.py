"""Reference strings as people type and paste them."""

import pytest
from hypothesis import given, settings, strategies

from reader_support import read, refusal, steps_of


@pytest.mark.parametrize("text", [
    "7 0 1 2", "7,0,1,2", "7,0, 1 ,2,", " 7;\t0; 1; 2.", "7, 0, 1, and 2.", "07 00 01 02",
    "[7, 0, 1, 2]", "{7,0,1,2}", "<7, 0, 1, 2>.", "⟨7, 0, 1, 2⟩", "(7)(0)(1)(2)", "[7 0\n1 2]",
    "'7 0 1 2'", "“7, 0, 1, 2”.", "['7', '0', '1', '2']", '"7","0","1","2"', "`7 0 1 2`",
    "7-0-1-2", "7 – 0 – 1 – 2", "7->0->1->2", "7 → 0 ⇒ 1 --> 2", "7 > 0 > 1 > 2", "7 & 0 & 1 & 2",
    "7\uf0e00\uf0e01\uf0e02", "• 7, 0\n• 1, 2", "- 7 0 1 2", "７，０、１；２。", "𝟕 𝟎 𝟏 𝟐",
    "7\u00a00\u20091\u200b 2", "7 0\f1\u20282", "7 0 # 5 5\n// 6\n1 2 // 9",
    "Reference string: 7 0 1 2", "Reference string:\n7 0\n1 2", "Reference string 7, 0, 1, 2",
    "ω = 7 0 1 2", "refs = [7, 0, 1, 2];", "R: 7 0 1 2", "Q3: With 3 frames, the string: 7 0 1 2",
    "Consider the following page reference string: 7, 0, 1, 2.", "页面走向：7，0，1，2",
    "Homework 3\n==========\n7 0 1 2", "Frames: 3\n7 0 1 2", "Quiz, 2024-03-01\n\n7 0 1 2",
    "9.8 Consider a 3-frame memory and this\nstring: 7, 0,\n1, 2.", "Pages\n7,0,1,2",
    "Frames: 3\nString: 7 0 1 2", "0x7 0x0 1h 2H", "7R 0r 1(read) 2:R",
])
def test_one_string_in_many_dresses(text):
    assert steps_of(text) == "7 0 1 2"


@pytest.mark.parametrize("text", [
    "1 2w 3", "1R 2W 3R", "1 2' 3", "1 2’ 3", "1 2′ 3", "1 2:w 3", "1/r 2/w 3/r", "1 2(W) 3",
    "1 (read), 2 (write), 3 (read)", "1 2[w] 3", "R(1) W(2) R(3)", "r:1 w:2 r:3", "1 W(2) 3",
    "1 R 2 W 3 R", "R 1, W 2, R 3", "read 1, write 2, read 3", "(1,R), (2,W), (3,R)",
    "(R,1) (W,2) (R,3)", "'1 2w 3'", "1r-2w-3r",
])
def test_marks(text):
    assert steps_of(text) == "1 2:w 3"


@pytest.mark.parametrize("text, steps", [
    ("A, b, a, C", "a b a c"), ("ACBDBA", "a c b d b a"), ("String: ABA.", "a b a"),
    ("𝐴 𝑏 Ａ", "a b a"), ("P1 p2w P₁", "p1 p2:w p1"), ("a:w b' c(w)", "a:w b:w c:w"),
    ("q r w r:w w:r w(w)", "q r w r:w w w:w"), ("code stack\nheap code", "code stack heap code"),
    ("aa ab aw", "aa ab aw"), ("a1 b2 w3", "a1 b2 w3"), ("A99 A100", "a99 a100"),
    ("7", "7"), ("12", "12"), ("1234,", "1234"),
    ("100,200,300", "100 200 300"), ("1,100,20, 3", "1 100 20 3"),
    ("0 18446744073709551615", "0 18446744073709551615"), ("1 2|3 | | 4|", "1 2 | 3 | | 4 |"),
    ("1 2 3\n4 5 6\n1 2 3\n7 8 9", "1 2 3 4 5 6 1 2 3 7 8 9"),
])
def test_names_and_numbers(text, steps):
    assert steps_of(text) == steps


@pytest.mark.parametrize("text, size, steps, base", [
    ("0100, 0432w, 0099", 100, "1 4:w 0", "decimal addresses"),
    ("0x1fff A000h FFFFh", 4096, "1 10 15", "with addresses"),
    ("1000 2a00 3000", 4096, "1 2 3", "hexadecimal addresses"),
    ("4096 R\n8192 W", 4096, "1 2:w", "decimal addresses"),
    ("00001000\nbfffe798", 4096, "1 786430", "hexadecimal addresses"),
    ("0x8048 0x8049", 1, "32840 32841", "string"),
])
def test_addresses(text, size, steps, base):
    reading = read(text, "--page-size", size)
    assert reading.steps == steps and base in reading.description


@pytest.mark.parametrize("text, line, token, cure", [
    ("70120304", 1, "70120304", "separate"), ("7012030423032120170170", 1, "70120", "separate"),
    ("1 2\n3* 4", 2, "3*", "2w"), ("1 2\n\n3 ? 4", 3, "?", "#"), ("1 2 …", 1, "...", "1..20"),
    ("1 2.5 3", 1, "2.5", "whole"), ("1 -1 2", 1, "-1", "negative"), ("1 3x 4", 1, "3x", "2w"),
    ("1, 3-6, 9", 1, "3-6", "range"), ("1-5", 1, "1-5", "range"), ("1-2-3 4", 1, "1-2-3", "range"),
    ("1. 7 0 1", 1, ".", "question number"), ("a) 7 0 1", 1, ")", "question number"),
    ("(a) 7 0 1", 1, "a)", "brackets"), ("7 0 1 [10]", 1, "10]", "brackets"),
    ("(1,2) (1,3)", 1, "(1", "tuple"), ("Q3 7 0 1", 1, "Q3", "label"),
    ("7 0 1 with 3 frames", 1, "with", "#"), ("7 0 1\nHow many faults", 2, "How", "#"),
    ("7 0 1. How many?", 1, ".", "#"), ("7 0 1\nFrames: 3", 2, ":", "#"),
    ("Take 7 0 1\n2 0 3", 1, "Take", "label"), ("Time 1 2 3\nPage 7 0 1", 1, "Time", "label"),
    ("1:5 2:3", 1, ":5", "remove"), ("P1:3 P2:4", 1, ":3", "remove"), ("1 2 W 3", 1, "2", "2w"),
    ("R1 W2 R3", 1, "W2", "2w"), ("A Bw C", 1, "Bw", "a:w"), ("1 2'' 3", 1, "'", "remove"),
    ("1,000, 2,500", 1, "1,000", "1000"), ("0x1fff 0x2000", 1, "0x1fff", "--page-size"),
    ("0 1f 20", 1, "1f", "--page-size"), ("bfffe798 bfffe000", 1, "bfffe798", "--page-size"),
    ("00101101 00110000", 1, "00101101", "--base 2"), ("α β", 1, "α", "ASCII"),
    ("1 18446744073709551616", 1, "1844", "64 bits"), ("1 " + "a" * 65, 1, "aaa", "limit of 64"),
    ("1 7\n2 0\n3 1\n4 2", 1, "1 7", "--format string"),
    (b"7 0\xa01", 1, "0\ufffd1", "UTF-8"), ("1 \x1b[2J", 1, "\ufffd[2J", "retype"),
])
def test_a_refusal_names_the_line_the_token_and_the_cure(text, line, token, cure):
    message = refusal(text)
    assert message.startswith(f"input, line {line}: '{token}") and cure in message


@pytest.mark.parametrize("text", ["", " \n\n", "# 1 2 3", "[]", "| |", "Reference string:",
                                  "time,page,op"])
def test_empty(text):
    assert "no references" in refusal(text)


@pytest.mark.parametrize("text, steps", [
    ("1234", "1234"), ("1 stack 2", "1 stack 2"), ("R1 W2", "r1 w2"),
    ("1 7\n2 0\n3 1\n4 2", "1 7 2 0 3 1 4 2"),
])
def test_naming_the_format_ends_the_doubt(text, steps):
    assert steps_of(text, "--format", "string") == steps


@pytest.mark.parametrize("text, told", [
    ("Week 9\n7 0 1", "line 1: passed over the title 'Week 9'"),
    ("\nString: 7 0 1", "line 2: passed over the label 'String:'"),
    ("7, 0 and 1", "the word 'and'"), ("7 0 # 1\n# 2\n3 4", "2 comments"), ("ABA", "each letter"),
    ("7 O 1", "'O' is a letter"), ("0100 0432", "--page-size"), ("ABC ABD", "one page"),
    ("| 7 | 0 |", "borders"),
])
def test_nothing_is_passed_over_or_guessed_in_silence(text, told):
    [note] = read(text).notes
    assert told in note


@pytest.mark.parametrize("text, flags, steps, ticks", [
    ("1 2 3 4 5", [], "1 2 3 4 | 5", (4, 0)),
    ("1 2 3 4 5 # a | in a comment", [], "1 2 3 4 | 5", (4, 0)),
    ("1 2 3 4 5 | 6", [], "1 2 3 4 5 | 6", (0, 1)),
    ("1 | 2 3 4", ["--tick", "2"], "1 | 2 | 3 4 |", (2, 1)),
])
def test_ticks(text, flags, steps, ticks):
    reading = read(text, *flags)
    assert (reading.steps, reading.ticks, reading.format) == (steps, ticks, "string")


def test_a_first_tick_beyond_the_sample_needs_the_flag():
    text = "1 2 " * 50000 + "| 3"
    assert "--tick 0" in refusal(text)
    assert steps_of(text) == text


@settings(max_examples=40)
@given(strategies.lists(strategies.tuples(strategies.integers(0, 2**64 - 1), strategies.booleans()),
                        min_size=3),
       strategies.sampled_from([" ", ",", ", ", ";", "\t", "\n", "\r\n", " → ", "-", "、"]),
       strategies.sampled_from(["w", "W", "'", ":w", "(w)", " (write)"]))
def test_any_pages_with_any_separator_and_mark(references, separator, mark):
    text = separator.join(f"{page}{mark * write}" for page, write in references)
    assert steps_of(text) == " ".join(f"{page}{':w' * write}" for page, write in references)
