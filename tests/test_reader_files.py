"""Trace files: their formats, the ways in which they get saved, and the limits."""

import gzip
import lzma
import struct

import pytest

from reader_support import SAMPLE_STEPS, SAMPLES, read, refusal, steps_of
from support import ROOT, built, execute

SAVED_AS = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "title": lambda text: ("Données du TP 3\n" + text).encode("cp1252"),
    "bom": lambda text: text.encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "two gzips": lambda text: gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode()),
}


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.stem)
def test_every_format_however_it_is_saved(sample, saved):
    reading = read(SAVED_AS[saved](sample.read_text()), "--tick", "0")
    assert (reading.format, reading.steps) == (sample.stem, SAMPLE_STEPS)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.stem)
def test_every_format_by_name_with_its_default_tick(sample):
    reading = read(sample.read_text(), "--format", sample.stem)
    assert reading.steps.replace(" |", "") == SAMPLE_STEPS
    assert reading.ticks == ({"string": 4, "faultline": 0}.get(sample.stem, 1000), 0)


@pytest.mark.parametrize("saved", ["plain", "crlf", "powershell", "gzip"])
@pytest.mark.parametrize("pattern", ["s {:#x}000\n", "{} (write) → "])
def test_input_far_longer_than_the_window(saved, pattern):
    pages = [number * number % 9973 for number in range(20000)]
    text = "Title\n" + "".join(map(pattern.format, pages)) + "# " + "long " * 60000 + "\n"
    assert steps_of(SAVED_AS[saved](text)) == " ".join(f"{page}:w" for page in pages)
    assert f"line {text.count(chr(10)) + 1}: '?'" in refusal(SAVED_AS[saved](text + "?"))


@pytest.mark.parametrize("text, flags, steps", [
    ("ffffffffffffffff W", [], "4503599627370495:w"),
    ("R 0x1000\nW 0x2000", [], "1 2:w"),
    ("0x1000,R\n0x2000,W", [], "1 2:w"),
    ("00001000 R\n00002000 W", [], "1 2:w"),
    ("1 R\n2 W", [], "1 2:w"),
    ("A R\nB W", [], "a b:w"),
    ("1000 R\n2000 W", ["--format", "rw"], "1 2:w"),
    ("1000 R\n2000 W", ["--format", "pages"], "1000 2000:w"),
    ("0 1000\n1 2000", ["--format", "din"], "1 2:w"),
    ("l 0x4000\ns 0x2000", ["--page-size", "8192"], "2 1:w"),
    ("0x401ee0: W 0x7ffd1000  8  0x2a", [], "524241:w"),
    ("faultline-trace 1\nw 1bffff\nt\nf 1bffff\nend 1", [], "1835007:w | 1835007:f"),
    ("faultline-trace 1\nw 1\nm 1 2\nr 2\nr 1\nend 3", [], "2:w 2 1"),
    ("faultline-trace 2\nseed 1\na 1\ni\nl 1\nw 1\nr 2 +\nr 1 =\nend 3", [], "| 1:w 2 1"),
    ("Page\n7\n0", [], "7 0"),
    ("```csv\npage,op\n7.0,R\n0.0,W\n```", [], "7 0:w"),
    ("time,page\n#N/A,7\n#REF!,0", [], "7 0"),
    ("Address\n4096\n8192", [], "1 2"),
    ("Virtual Address;R/W\n1000;read\n2a00;write", [], "1 2:w"),
    ('sep=;\n"Page";"Dirty"\n"7";"TRUE"\n;\n"0";""', [], "7:w 0"),
    ('#,note,VPN,what\n1,"a, ""b""\nc",A,W\n2,,b,r', [], "a:w b"),
    ("address\tpage\tpid\n4096\t9\t5\n8192\t8\t5", [], "9 8"),
    ("address,page\n4096,9\n8192,8", ["--page-size", "1024"], "4 8"),
])
def test_readings(text, flags, steps):
    assert steps_of(text, *flags) == steps


@pytest.mark.parametrize("text, line, token, cure", [
    ("0041f7a0 R\n0041f7a4 X\n0041f7a8 W", 2, "X", "0041f7a0 R"),
    ("0041f7zz R\n0041f7a4 R\n0041f7a8 W", 1, "0041f7zz", "correct"),
    ("l 0x10\nl 0x20\nl 0x10000000000000000", 3, "0x1000", "correct"),
    ("l 0x10\nl 0x20 1 2", 2, "2", "correct"),
    ("I  04001100,3\nHello\n L 04001100,3", 2, "Hello", "#"),
    ("2 7a10\n0 7a14\n4 0", 3, "4", "din"),
    ("1000 R\n2000 W", 1, "1000", "--format rw"),
    ("0 1000\n1 2000", 1, "1000", "--format din"),
    ("7\n0\n1\nTotal", 4, "Total", "remove"),
    ("l 0x10\nl 0x20\nl " + " " * 5000 + "0x30", 3, "l", "limit of 4096"),
    ("time,frame\n5,7\n9,0", 1, "time,frame", "'page'"),
    ("page,vpn\n1,2\n3,4", 1, "vpn", "rename"),
    ("page,op\n7,R\n0,1", 3, "1", "R or W"),
    ("page,op\n7,R\n,W", 3, ",W", "no page"),
    ("page,op\n7,R\n1,000,W", 3, "W", "heading"),
    ("address,op\n4096,R\n1.2E+07,W", 3, "1.2E+07", "plain digits"),
    ('page,note\n7,"a\nb"\n?,c', 4, "?", "not one page"),
    ("page;op\n7;R\n1.000;W", 3, "1.000", "plain digits"),
    ("7\n0\n#N/A\n1", 3, "#N/A", "not a page"),
    ("pid,page\n1,7\n,7", 3, ",7", "process"),
    ("faultline-trace 3\nr 1\nend 1", 1, "faultline-trace 3", "update"),
    ("faultline-trace 1\nr 1\ni\nend 1", 3, "i", "r 8048"),
    ("faultline-trace 2\nr 1\ncaveat rain\nend 1", 3, "rain", "r 8048"),
    ("faultline-trace 1\nr 1\nend 2", 3, "end 2", "again"),
    ("faultline-trace 1\nr 1\nend 1\nr 2", 4, "r", "one trace"),
    ("faultline-trace 1\nx 1\nend 1", 2, "x", "r 8048"),
])
def test_a_refusal_names_the_line_the_token_and_the_cure(text, line, token, cure):
    message = refusal(text)
    assert message.startswith(f"input, line {line}: '{token}") and cure in message


ZIPPED = gzip.compress(b"l 0x1000\n" * 100, mtime=0)


@pytest.mark.parametrize("content, cause", [
    (ZIPPED[:2], "truncated"), (ZIPPED[:20], "truncated"), (ZIPPED[:-1], "truncated"),
    (ZIPPED[:-8] + bytes(8), "damaged"), (ZIPPED + b"l 0x2000\n", "damaged"),
    (b"faultline-trace 1\nr 1\n", "truncated"), (lzma.compress(b"1 2"), "xz -d"),
    (b"PK\3\4", "CSV"), (b"1 2\0 3", "zero byte"), ("1 2".encode("utf-16")[:-1], "UTF-16"),
])
def test_damaged_and_foreign_files(content, cause):
    assert cause in refusal(content)


def test_bad_flags():
    assert "lackey, pin" in refusal("1 2", "--format", "valgrind")
    assert "--page-size" in refusal("1 2", "--page-size", "0")
    assert "--page-size" in refusal("faultline-trace 1\nr 1\nend 1", "--page-size", "1024")
    assert "not a number" in refusal("x y", "--page-size", "4096")


def test_what_is_passed_over_is_told():
    assert read("Run 4\ntime,page\n1,7\n2,0").notes == [
        "line 1: passed over the title 'Run 4'", "line 2: passed over the column 'time'"]
    assert read("==9== Lackey\nI  04001100,3\n==9== \n").notes == ["passed over 2 comments"]


def test_the_kernels_limit_on_pages():
    most = " ".join(map(str, range(262144)))
    assert steps_of(most) == most
    assert "limit of 262144 distinct pages" in refusal(most + " 262144")


def test_the_future_ends_at_a_free(tmp_path):
    trace = "faultline-trace 1\nr 100008048\nw 5\nt\nr 100008048\nf 5\nr 5\nend 4"
    read(trace, "--future", tmp_path / "string", "--program-future", tmp_path / "program")
    never = 2**32 - 1
    for name, first, second in ("string", 0, 1), ("program", 0x8048, 5):
        assert list(struct.iter_unpack("<II", (tmp_path / name).read_bytes())) == [
            (first, 2), (second, never), (first, never), (second, never)]


def test_the_fuzzer_runs(tmp_path):
    done = execute(built("build/sanitized/fuzz-reader"), "-seed=1", "-runs=5000",
                   f"-dict={ROOT}/tests/fuzz/reader.dict", ".", SAMPLES[0].parent, cwd=tmp_path)
    assert done.returncode == 0 and "Done 5000 runs" in done.stderr, done.stderr
