"""The bundled programs that run other programs, or that need Faultline's own calls."""

import re

import pytest

from guest import succeed
from support import BELADY, ROOT, TEXTBOOK, built, faultline


def shell(*lines):
    return faultline("run", "--frames", 32, "--set", "check=1", "sh", input="\n".join(lines))


@pytest.mark.parametrize("frames, string, faults", [(3, TEXTBOOK, 15), (3, BELADY, 9),
                                                    (4, BELADY, 10)])
def test_refs_gives_the_textbooks_counts(frames, string, faults):
    done = faultline("run", "--policy", "fifo", "refs", "-f", frames, *string.split())
    assert done.stdout.count("F") == faults and f"faults {faults}," in done.stdout, done.stderr


def test_refs_reads_names_and_write_marks():
    done = faultline("run", "refs", "-f", 1, "New,new:W 07w", 7, "a")
    assert done.stdout == ("page  new new:w 7:w 7 a\n"
                           "fault   F     .   F . F\n"
                           "frames 1, references 5, faults 3, replacements 2, page-outs 2\n")


def test_together_waits_for_all_and_fails_if_one_does():
    done = faultline("run", "--frames", 16, "together", *"crash null + sort 20 + hello".split())
    assert done.returncode == 139
    assert "sort: 20480 numbers" in done.stdout and "Hello, world!" in done.stdout


def test_shell_runs_quoted_words_and_pipelines():
    done = shell("hello 'a | b'\"  c\" # comment", "", "hello 'x\nhello", "hello unseen | hello y")
    assert re.findall("Hello, (.*)!", done.stdout) == ["a | b  c", "world", "y"]
    assert "sh: a quote is not closed" in done.stderr and done.returncode == 0


def test_shell_manages_the_background():
    done = shell("sequential 64 1000000 &", "ps", "pmap 2", "kill -9 2", "wait", "exit 5")
    assert "sequential" in done.stdout
    assert "sequential (pid 2) was ended by signal 9" in done.stderr and done.returncode == 5


@pytest.mark.parametrize("line, complaint, status", [
    ("missing", "cannot run missing: no such file", 127),
    ("crash null", "ended by signal 11: bad access", 139),
    ("hello |", "a command is missing", 2),
    ("hello & hello", "& must end the line", 2),
    ("pmap 999", "pmap: no such process", 1),
    ("hello " + "x" * 1024, "the line is too long", 2),
], ids=lambda value: str(value)[:16])
def test_shell_says_what_went_wrong(line, complaint, status):
    done = shell(line)
    assert complaint in done.stderr and done.returncode == status


def test_fuzzer_knows_every_system_call():
    headers = (ROOT / "lib/linux.h").read_text() + (ROOT / "lib/faultline.h").read_text()
    fuzzer = (ROOT / "user/tests/syscall-fuzz.c").read_text()
    assert set(re.findall(r"\{(SYS_\w+),", fuzzer)) == set(re.findall(r"\bSYS_\w+", headers))


def test_a_line_that_spans_two_pages_is_written_whole():
    run = succeed([built("build/linux/habits"), "lines", 20], frames=64)
    assert sorted(run.stdout.decode().split()) == ["0", *["aaaa"] * 20, *["bbbb"] * 20]
