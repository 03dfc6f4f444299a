"""Runs the reader, by way of `prepare`. It is the sanitized build, so every test is also a check
for memory errors and undefined behaviour."""

import struct
import tempfile
from pathlib import Path
from typing import NamedTuple

from support import ROOT, built, execute

SAMPLES = sorted((ROOT / "tests/fuzz/samples").iterdir())  # each is named after its format
SAMPLE_STEPS = "7 0:w 1 7 2:w 0"


class Reading(NamedTuple):
    steps: str  # such as "7 0:w | 7:f"
    format: str
    description: str
    notes: list
    ticks: tuple


def prepare(content, *flags):
    """`content` is text, or the bytes of a file. Returns the process and the prepared string."""
    with tempfile.TemporaryDirectory() as folder:
        source, string = Path(folder, "input"), Path(folder, "string")
        source.write_bytes(content.encode() if isinstance(content, str) else content)
        done = execute(built("build/sanitized/prepare"), "--string", "string", "--file", "input",
                       *flags, cwd=folder)
        return done, string.read_bytes() if string.exists() else None


def fields(output, keyword):
    return [line.split("\t")[1:] for line in output.split("\n") if line.startswith(keyword + "\t")]


def read(content, *flags):
    done, string = prepare(content, *flags)
    assert (done.returncode, done.stderr) == (0, "")
    names = [name for _, name in fields(done.stdout, "name")]
    count, *records = struct.unpack(f"<{len(string) // 4}I", string)
    assert count == len(names) == len(set(names))
    steps = ["|" if record == 2 else names[record >> 2] + ("", ":w", "", ":f")[record & 3]
             for record in records]
    [taken], [ticks] = fields(done.stdout, "input"), fields(done.stdout, "ticks")
    notes = [note for [note] in fields(done.stdout, "note")]
    return Reading(" ".join(steps), *taken, notes, tuple(map(int, ticks)))


def steps_of(content, *flags):
    """With no ticks but the input's own."""
    return read(content, "--tick", "0", *flags).steps


def refusal(content, *flags):
    done, string = prepare(content, *flags)
    assert (done.returncode, string) == (2, None), done.stderr or done.stdout
    assert done.stderr.count("\n") == 1
    return done.stderr
