"""The run command: what passes through it, what it refuses, and what it leaves behind."""

import base64
import json
import os
import random
import re
import signal
import struct
import subprocess
import time
from pathlib import Path

import pytest

from support import ROOT, built, children_of, execute, faultline, json_of, refusal_of

FOREVER = ["sequential", "8", "4000000000"]


def test_the_summary_goes_to_standard_error():
    done = faultline("run", "hello")
    assert done.stdout == "Hello, world!\n"
    assert all(word in done.stderr for word in ("3 faults", "effective access", "utilisation"))


@pytest.mark.parametrize("word", ["", " ", "a b,c", "%41", "--", "é\n\t\"'", "frames=9", "--json",
                                  "\udcff"])
def test_an_argument_arrives_as_typed(word):
    done = faultline("run", "hello", word, text=False)
    assert done.stdout == b"Hello, " + os.fsencode(word) + b"!\n"


def test_output_that_is_not_utf8_comes_whole():
    answer = json_of("run", "hello", "\udcff")
    assert base64.b64decode(answer["stdout_base64"]) == b"Hello, \xff!\n"
    assert "stdout_base64" not in json_of("run", "hello", "é")


def test_a_program_cannot_forge_results():
    forged = "\ntotal\tfaults\t0\nexit\t0\npanic: no"
    answer = json_of("run", "hello", forged)
    assert answer["faults"] == 3 and forged in answer["stdout"]


def test_json_keeps_the_exit_status():
    done = faultline("run", "--json", "crash", "null")
    answer = json.loads(done.stdout)
    assert done.returncode == answer["exit_status"] == 139
    assert "null pointer" in answer["notes"][0] and "null pointer" in done.stderr


def test_an_unknown_call_is_named_once():
    calls = json_of("run", "syscall-fuzz", 1, 300)["unknown_calls"]
    assert len(set(calls)) == len(calls) > 0
    assert faultline("run", "syscall-fuzz", 1, 300).stderr.count("returned ENOSYS") == 1


@pytest.mark.parametrize("words, cause", [
    ("sortt", "did you mean sort"),
    ("./nothing", "no such file"),
    ("--frames 7 hello", "from 8"),
    ("--frames 9999999 hello", "lower --frames"),
    ("--swap 5G hello", "4K to 4G"),
    ("--fail-writes 0 hello", "slots from 1"),
    ("--fail-reads 3-5 hello", "such as 3,20"),
    ("--add /nowhere/x hello", "/nowhere/x"),
    ("--add / hello", "folder"),
    ("--trace /nowhere/x hello", "/nowhere/x"),
    ("--policy clok hello", "did you mean clock"),
    ("", "PROGRAM"),
])
def test_bad_usage(words, cause):
    assert cause in refusal_of("run", *words.split())


def test_two_added_files_with_one_name(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "data").write_text(folder)
    assert "both be /data" in refusal_of("run", "--add", tmp_path / "a/data", "--add",
                                         tmp_path / "b/data", "hello")


def patched(image, offset, layout, value):
    image = bytearray(image)
    struct.pack_into(layout, image, offset, value)
    return image


@pytest.mark.parametrize("damage, cause", [
    (lambda image: b"int main;", "not an ELF"),
    (lambda image: b"", "not an ELF"),
    (lambda image: image[:30], "ends inside its header"),
    (lambda image: image[:70], "cut short"),
    (lambda image: image[:600], "past the end of the file"),
    (lambda image: patched(image, 4, "B", 2), "64-bit"),
    (lambda image: patched(image, 18, "<H", 40), "another processor"),
    (lambda image: patched(image, 24, "<I", 0xc0100000), "entry point"),
    (lambda image: patched(image, 60, "<I", 0xc0000000), "outside the addresses"),
    (lambda image: patched(image, 52, "<I", 3), "dynamically linked"),
])
def test_a_bad_elf_is_refused_with_the_cure(tmp_path, damage, cause):
    program = tmp_path / "my program, v2"
    program.write_bytes(damage(built("build/user/hello").read_bytes()))
    message = refusal_of("run", program)
    assert cause in message and "gcc -static" in message


def test_a_failed_run_keeps_the_earlier_trace(tmp_path):
    trace = tmp_path / "trace"
    trace.write_text("an earlier trace")
    refusal_of("run", "--trace", trace, ROOT / "Makefile")
    assert trace.read_text() == "an earlier trace" and list(tmp_path.iterdir()) == [trace]


def test_a_trace_behind_a_link_is_kept_or_replaced_like_any_other(tmp_path):
    trace, link = tmp_path / "trace", tmp_path / "link"
    trace.write_text("an earlier trace")
    trace.chmod(0o600)
    link.symlink_to(trace)
    refusal_of("run", "--trace", link, ROOT / "Makefile")
    assert trace.read_text() == "an earlier trace"
    json_of("run", "--trace", link, "hello")
    assert link.is_symlink() and trace.read_text().startswith("faultline-trace 2\n")
    assert trace.stat().st_mode & 0o777 == 0o600


def test_a_trace_can_go_to_standard_output():
    assert "\nr 8048\n" in faultline("run", "--trace", "/dev/stdout", "hello").stdout


def test_no_damage_to_the_headers_panics_the_kernel(tmp_path):
    image, draws = built("build/user/hello").read_bytes(), random.Random(1)
    for _ in range(12):
        offset = draws.randrange(16, 116, 4)
        value = draws.choice([0, 1, 0xfff, 0x7fffffff, 0xbffff000, 0xfffff000, 0xffffffff])
        (tmp_path / "damaged").write_bytes(patched(image, offset, "<I", value))
        done = faultline("run", "--set", "check=1", tmp_path / "damaged")
        assert done.returncode in (0, 2, 132, 135, 139), (offset, value, done.stderr)


def test_a_time_out_says_where_the_program_was():
    json_of("run", "hello")  # so that nothing is left to build
    message = refusal_of("run", "--timeout", 3, *FOREVER, status=124)
    assert "sequential (process 1) was at instruction 0x0804" in message


def name_of(pid):
    """Empty once it has ended."""
    try:
        return Path(f"/proc/{pid}/cmdline").read_text()
    except OSError:
        return ""


def eventually(find):
    for _ in range(6000):
        if found := find():
            return found
        time.sleep(0.02)
    pytest.fail("it never happened")


@pytest.mark.skipif(not os.path.exists("/proc/self"), reason="it looks for QEMU in /proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_no_qemu_outlives_the_command(number):
    with subprocess.Popen([ROOT / "tools/faultline", "run", *FOREVER], stdin=subprocess.DEVNULL,
                          stderr=subprocess.PIPE) as command:
        try:
            [emulator] = eventually(lambda: [pid for pid in children_of(command.pid)
                                             if "qemu" in name_of(pid)])
            command.send_signal(number)
            assert b"Traceback" not in command.communicate(timeout=60)[1]
        finally:
            command.kill()
    assert eventually(lambda: "qemu" not in name_of(emulator))


def test_a_broken_qemu_is_one_message():
    environment = {**os.environ, "FAULTLINE_QEMU_FLAGS": "-no-such-flag"}
    assert "-no-such-flag" in refusal_of("run", "hello", status=125, env=environment)


def test_the_shell():
    session = "sort 20 &\nwait\nps\nvmstat\nframes\npmap\nrefs 1 2 3 4 1\ncrash null\nexit 5\n"
    done = faultline("shell", "--frames", 16, "--set", "check=1", input=session)
    assert done.returncode == 5, done.stdout + done.stderr
    for shown in ("Faultline: policy clock, 16 frames", "all correct", "running", "page_outs",
                  "<- hand", "[stack]", "faults 5", "a null pointer"):
        assert shown in done.stdout
    assert execute(ROOT / "tools/faultline", "shell", input="hello").returncode == 0


def test_vmstat_gives_a_line_for_each_second_and_sleep_waits():
    session = "random 40 400 &\nvmstat 1 2\nwait\nvmstat 3 1\nvmstat 0\nsleep 1,5\ntime sleep 2.5\n"
    done = faultline("run", "--frames", 24, "sh", input=session)
    _, thrashing, idle = (dict(zip(re.search("READY.*", done.stdout)[0].split(), map(int, row)))
                          for row in re.findall(r"(?m)^" + r" +(\d+)" * 8 + "%$", done.stdout))
    assert thrashing["PAGING"] == 1 and thrashing["FREE"] == 0 and thrashing["CPU"] < 5
    assert thrashing["PAGE-INS/S"] + thrashing["PAGE-OUTS/S"] == pytest.approx(1000 / 8, abs=3)
    assert idle["PAGING"] == idle["FAULTS/S"] == idle["CPU"] == 0 < idle["FREE"]
    assert "1 or more" in done.stderr and "not '1,5'" in done.stderr
    assert re.search(r"in 2[56]\d\d milliseconds", done.stderr)


def test_frames_shows_the_hand_even_at_a_frame_that_has_been_freed():
    session = "".join(f"sort {pages}\nframes\n" for pages in range(16, 24))
    shown = faultline("shell", "--frames", 16, input=session).stdout
    assert shown.count("<- hand") == 8 and "empty <- hand" in shown
