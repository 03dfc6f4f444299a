"""Records traces of real programs, some to fit `forecast` to and others to test it on.

The kernel records busybox's tools. Valgrind's lackey records programs of this host, which must be
Linux. A trace is kept in build/bench/traces/, and is recorded only if it is not there."""

from __future__ import annotations

import fcntl
import gzip
import itertools
import os
import random
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import linux
from launcher.errors import ToolError
from launcher.host import tree

FOLDER = Path("build/bench/traces").resolve()
INPUTS = FOLDER / "inputs"
MOST_REFERENCES = 3_000_000  # of one program, under lackey
REFERENCES_PER_TICK = 1000  # in lackey's traces, once repeats are gone
PIPE_BYTES = 1 << 20
F_SETPIPE_SZ = 1031  # Linux's; fcntl has the name only from Python 3.10


class Program(NamedTuple):
    name: str
    command: str           # it runs in INPUTS; one that starts with `busybox` runs on the kernel
    skip: int = 0          # references to pass over first, in millions
    code: bool = False     # under lackey: do the fetches of instructions count too?

    @property
    def trace(self) -> Path:
        return FOLDER / f"{self.name}.gz"


TO_FIT = [
    Program("as", "as -o /dev/null program.s"),
    Program("bash", "bash count.sh"),
    Program("clang-format", "clang-format program.c", skip=6),
    Program("diff", "diff many.txt changed.txt"),
    Program("find", "find /usr/share -name *.h -size +1"),
    Program("gdb", "gdb -nx -batch -ex 'info line main' program", skip=8),
    Program("git", "git diff --no-index --word-diff words.txt changed.txt"),
    Program("grep", "grep -cFf few.txt many.txt"),
    Program("ld", "ld -r -o /dev/null --whole-archive libc.a", skip=1),
    Program("make", "make -np -f rules.mk"),
    Program("nm", "nm -n libc.a"),
    Program("objdump", "objdump -dl program", code=True),
    Program("python-start", "/usr/bin/python3 -S -c pass"),
    Program("python-words", "/usr/bin/python3 -S count.py", skip=7),
    Program("sed", "sed -E s/([a-z]+)e/\\\\1/g words.txt", code=True),
    Program("shellcheck", "shellcheck count.sh", skip=1),
    Program("tac", "tac many.txt"),
    Program("troff", "troff -man -Tascii words.txt"),
    Program("tsort", "tsort pairs.txt"),
    Program("xz", "xz -3 -c many.txt"),
    Program("busybox-ash", "busybox ash count.sh"),
    Program("busybox-bc", "busybox bc -lq sums.bc"),
    Program("busybox-diff", "busybox diff few.txt words.txt"),
    Program("busybox-lzop", "busybox lzop -c words.txt"),
    Program("busybox-sed", "busybox sed -E s/([a-z]+)e/\\\\1/g few.txt"),
    Program("busybox-shuf", "busybox shuf words.txt"),
    Program("busybox-unxz", "busybox xzcat words.txt.xz"),
]

TO_TEST = [
    Program("awk", "awk -f count.awk many.txt"),
    Program("bzip2", "bzip2 -c words.txt"),
    Program("cc1", "{cc1} -quiet -O2 -o /dev/null program.c", skip=10),
    Program("clang", "clang -cc1 -fsyntax-only program.c", skip=8),
    Program("gzip", "gzip -c many.txt"),
    Program("perl", "perl count.pl many.txt"),
    Program("ptx", "ptx words.txt"),
    Program("readelf", "readelf -aw libc.a", code=True),
    Program("sort", "sort --parallel=1 many.txt"),
    Program("busybox-awk", "busybox awk -f count.awk few.txt"),
    Program("busybox-bzip2", "busybox bzip2 -c few.txt"),
    Program("busybox-gzip", "busybox gzip -c few.txt"),
    Program("busybox-sort", "busybox sort words.txt"),
]

SCRIPTS = {
    "count.awk": "{ for (i = 1; i <= NF; i++) seen[$i]++ } END { for (w in seen) print seen[w] }\n",
    "count.pl": "while (<>) { $seen{$_}++ for split } print for sort keys %seen;\n",
    "count.py": "seen = {}\nfor line in open('many.txt'):\n    for word in line.split():\n"
                "        seen.setdefault(word, []).append(line)\n",
    "count.sh": '#!/bin/sh\nwhile read -r a b rest; do eval "of_$a=\\"\\$of_$a $b\\""; '
                'echo "${rest%e*}"; done <few.txt\n',
    "sums.bc": "scale = 20\nfor (i = 1; i < 7; i++) x[i] = l(i) + x[i - 1]\nquit\n",
}


def lines_of_words(count: int) -> list[str]:
    """Some words are far more common than others."""
    draws = random.Random(1)
    words = ["".join(draws.choices("etaoinshrdlu", k=draws.randint(2, 9))) for _ in range(3000)]
    weights = [1 / rank for rank in range(1, len(words) + 1)]
    return [" ".join(draws.choices(words, weights, k=8)) + "\n" for _ in range(count)]


def from_compiler(question: str) -> str:
    return subprocess.check_output(["cc", question], text=True).strip()


def write_inputs() -> None:
    lines = lines_of_words(20_000)
    functions = "".join(
        f"int f{n}(int *a, int n) {{ int s = {n}; for (int i = 0; i < n; i++) "
        f"s += a[i] % {n + 2} ? a[i] * s : f{n // 2}(a + 1, i); return s; }}\n" for n in range(300))
    texts = {
        **SCRIPTS, "many.txt": "".join(lines), "words.txt": "".join(lines[:1500]),
        "few.txt": "".join(lines[:300]),
        "changed.txt": "".join(line for n, line in enumerate(lines[:2000]) if n % 7),
        "pairs.txt": "".join(f"{min(a, b)} {max(a, b)}\n" for a, b, *_ in map(str.split, lines)),
        "rules.mk": "".join(f"t{n}: {line}" for n, line in enumerate(lines[:1500])) + "%:;\n",
        "program.c": functions + "int main(void) { return 0; }\n"}
    INPUTS.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (INPUTS / name).write_text(text)
    shutil.copyfile(from_compiler("-print-file-name=libc.a"), INPUTS / "libc.a")
    for command in "cc -g -S program.c", "cc program.s -o program", "xz -0 -kf words.txt":
        subprocess.run(command.split(), cwd=INPUTS, check=True)


def lines_from(pipe: int) -> Iterator[bytes]:
    """Lackey writes each line by itself, and waking up for each one would take longer."""
    fcntl.fcntl(pipe, F_SETPIPE_SZ, PIPE_BYTES)
    rest = b""
    while chunk := os.read(pipe, PIPE_BYTES):
        *lines, rest = (rest + chunk).split(b"\n")
        yield from lines
        time.sleep(0.01 if len(chunk) < PIPE_BYTES // 4 else 0)


def pages_of(lines: Iterable[bytes], code: bool) -> Iterator[bytes]:
    """Lackey's lines, such as ` S 1ffefffd48,8`, as hexadecimal pages with their operations."""
    operations = {b" L": b"r ", b" S": b"w ", b" M": b"w ", **({b"I ": b"r "} if code else {})}
    for line in lines:
        if line[:2] in operations:
            yield operations[line[:2]] + line[3:line.index(b",") - 3]


def write_trace(lines: list[bytes], trace: Path) -> None:
    body = b"\nt\n".join(b"\n".join(lines[first:first + REFERENCES_PER_TICK])
                         for first in range(0, len(lines), REFERENCES_PER_TICK))
    trace.write_bytes(gzip.compress(b"faultline-trace 1\n%s\nend %d\n" % (body, len(lines)),
                                    compresslevel=1))


def record_with_lackey(program: Program, words: list[str], trace: Path) -> None:
    reading, writing = os.pipe()
    with subprocess.Popen(
            ["valgrind", "--tool=lackey", "--trace-mem=yes", f"--log-fd={writing}", *words],
            cwd=INPUTS, pass_fds=[writing], env={"PATH": os.defpath, "PYTHONHASHSEED": "0"},
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL) as valgrind:
        os.close(writing)
        first = program.skip * 1_000_000
        kept = itertools.islice(pages_of(lines_from(reading), program.code), first,
                                first + MOST_REFERENCES)
        lines = [line for line, _ in itertools.groupby(kept)]
        valgrind.kill()
    os.close(reading)
    if not lines:
        raise ToolError(f"lackey recorded nothing of `{program.command}`: is it installed?")
    write_trace(lines, trace)


def record_with_kernel(words: list[str], trace: Path) -> None:
    files = [word for word in {*words, "few.txt"} if (INPUTS / word).is_file()]
    done = subprocess.run(
        ["sh", tree.SOURCE / "tools/faultline", "run", "--policy", "lru", "--frames", "2048",
         "--trace", trace, *(f"--add={file}" for file in sorted(files)), linux.busybox().resolve(),
         *words[1:]], cwd=INPUTS, stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode > 1 or not trace.exists():  # diff's status is 1
        raise ToolError(f"`{shlex.join(words)}` failed: {done.stderr.decode(errors='replace')}")


def record(program: Program) -> None:
    print(f"recording {program.name}", file=sys.stderr)
    words = shlex.split(program.command.format(cc1=from_compiler("-print-prog-name=cc1")))
    unfinished = program.trace.with_suffix(".part.gz")
    if words[0] == "busybox":
        record_with_kernel(words, unfinished)
    else:
        record_with_lackey(program, words, unfinished)
    unfinished.replace(program.trace)


def recorded(programs: list[Program]) -> list[Path]:
    """The trace of each program."""
    missing = [program for program in programs if not program.trace.exists()]
    if missing:
        write_inputs()
        linux.busybox()
        with ThreadPoolExecutor(2) as workers:
            list(workers.map(record, missing))
    return [program.trace for program in programs]
