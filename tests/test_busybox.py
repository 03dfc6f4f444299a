"""Debian's busybox, unchanged, gives the same bytes here as under qemu-i386, while it swaps."""

import gzip
import random
import re

import pytest

from support import ROOT, execute, faultline


@pytest.fixture(scope="module")
def busybox():
    done = execute(ROOT / "tools/fetch-i386", "busybox-static")
    if done.returncode:
        pytest.skip(f"busybox-static for i386 could not be fetched: {done.stderr}")
    folder = ROOT / done.stdout.strip()
    return next(path for path in (folder / "bin/busybox", folder / "usr/bin/busybox")
                if path.exists())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Has 520 kB of text, in more pages than there are frames."""
    folder, draws = tmp_path_factory.mktemp("busybox"), random.Random(1)
    words = ["".join(draws.choices("etaoinshrdlu", k=draws.randint(2, 9))) for _ in range(5000)]
    text = "".join(" ".join(draws.choices(words, k=40)) + "\n" for _ in range(2000)).encode()
    (folder / "text, too.txt").write_bytes(text)
    (folder / "line.txt").write_bytes(text.replace(b"\n", b" ") + b"\n")
    (folder / "text.gz").write_bytes(gzip.compress(text))
    return folder


TEXT = "text, too.txt"
FRAMES = 100
# These keep their whole input, or large tables, in memory.
SWAPPING = [
    ["sort", TEXT],
    ["sort", "-r"],
    ["awk", "{ line[NR] = $0 } END { for (n = NR; n; n--) print n, substr(line[n], 1, 20) }", TEXT],
    ["sed", "G; s/^/one line: /", "line.txt"],
    ["tac", TEXT],
    ["bzip2", "-1", "-c", TEXT],
    ["dd", "bs=2M", f"if={TEXT}", "status=none"],
]
# These stream, so a pipeline puts them under pressure, beside a sort.
STREAMING = ["sha256sum", "md5sum", "gzip -c | gunzip", "sed s/et/ET/g", "wc", "grep -c tao",
             "cut -c3-9 | uniq", "tr a-m n-z | base64"]


def compare(busybox, folder, words):
    options = {"cwd": folder, "text": False, "input": (folder / TEXT).read_bytes()}
    linux = execute("qemu-i386", busybox, *words, **options)
    ours = faultline("run", "--frames", FRAMES, "--set", "check=1", "--add", TEXT, "--add",
                     "text.gz", "--add", "line.txt", busybox, *words, **options)
    assert ours.returncode == linux.returncode == 0, ours.stderr
    assert ours.stdout == linux.stdout != b""
    assert b"ENOSYS" not in ours.stderr
    return int(re.search(rb"([\d,]+) page-out", ours.stderr)[1].replace(b",", b""))


@pytest.mark.parametrize("words", SWAPPING, ids=lambda words: " ".join(words[:2]))
def test_a_tool_that_swaps(busybox, folder, words):
    assert compare(busybox, folder, words) > 50


@pytest.mark.parametrize("tool", STREAMING)
def test_a_tool_in_a_pipeline_that_swaps(busybox, folder, tool):
    script = f"tac '{TEXT}' | {tool}"
    text = execute("qemu-i386", busybox, "tac", TEXT, cwd=folder, text=False).stdout
    for stage in tool.split(" | "):
        text = execute("qemu-i386", busybox, *stage.split(), input=text, text=False).stdout
    ours = faultline("run", "--frames", FRAMES, "--set", "check=1", "--add", TEXT, busybox, "sh",
                     "-c", script, cwd=folder, text=False)
    assert (ours.returncode, ours.stdout) == (0, text), ours.stderr
    assert b" 0 page-outs, " not in ours.stderr.splitlines()[1]


def test_a_file_named_on_the_command_line(busybox, folder):
    compare(busybox, folder, ["zcat", "text.gz"])
    compare(busybox, folder, ["sha256sum", TEXT, "text.gz"])


@pytest.mark.parametrize("words, made", [
    (["cp", TEXT, "copy"], "copy"),
    (["dd", f"if={TEXT}", "of=copy", "bs=1000", "seek=7", "conv=swab"], "copy"),
    (["sed", "-i", "s/et/ET/g", TEXT], TEXT),
    (["gzip", TEXT], f"{TEXT}.gz"),
], ids=lambda value: value[0])
def test_a_tool_that_writes_a_file_four_times_the_size_of_memory(busybox, folder, tmp_path, words,
                                                                 made):
    ours, linux = tmp_path / "ours", tmp_path / "linux"
    for place in ours, linux:
        place.mkdir()
        (place / TEXT).write_bytes((folder / TEXT).read_bytes() * 3)  # or the tools would thrash
    assert execute("qemu-i386", busybox, *words, cwd=linux).returncode == 0
    frames = (ours / TEXT).stat().st_size // 4096 // 4
    done = faultline("run", "--frames", frames, "--set", "check=1", "--add", TEXT, "--save", made,
                     busybox, *words, cwd=ours)
    assert done.returncode == 0 and not re.search("ENOSYS|not supported", done.stderr), done.stderr
    assert (ours / made).read_bytes() == (linux / made).read_bytes()
