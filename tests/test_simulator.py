"""The simulator's own lines and errors. test_policies.py checks what the policies choose."""

import json
import os
import pty
import select
import subprocess

from reader_support import fields
from support import built, execute


def simulate(policy, *words):
    return execute(built(f"build/sim/{policy}"), *words)


def test_describe_gives_the_values_in_force():
    described = json.loads(simulate("aging", "--describe", "bits=4", "scope=local").stdout)
    settings = {setting["name"]: setting for setting in described["settings"]}
    assert (described["name"], described["uses_ticks"]) == ("aging", True)
    assert (settings["bits"]["group"], settings["bits"]["value"]) == ("policy", 4)
    assert settings["scope"]["value"] == "local" and settings["ref-on-load"]["value"] == 1


def test_a_freed_page_leaves_unwritten_and_its_frame_is_used_first():
    trace = "faultline-trace 1\nw a\nw b\nf a\nf c\nr a\nend 3"
    output = simulate("fifo", "frames=3", "--text", trace).stdout
    assert fields(output, "count") == [
        ["references", "3"], ["faults", "3"], ["replacements", "0"], ["page_outs", "0"]]
    assert [frame[:4] for frame in fields(output, "frame")] == [
        ["0", "0", "1", "0"], ["1", "1", "1", "1"]]


def test_a_scheduled_write_counts_once_in_the_step_that_caused_it():
    output = simulate("wsclock", "frames=2", "tau=0", "steps=1", "--text", "1w 2w | | 3 4").stdout
    assert [step[3] for step in fields(output, "step")] == ["0", "0", "2", "0"]
    assert dict(fields(output, "count"))["page_outs"] == "2"


def test_errors_are_one_line(tmp_path):
    for policy, words, cause in [
        ("lru-matrix", ["frames=1000000", "--text", "1 2"], "at most"),
        ("fifo", ["--file", tmp_path / "absent"], "No such file"),
        ("fifo", ["--file", tmp_path], "directory"),
        ("fifo", ["--text"], "needs a value"),
        ("fifo", [], "usage"),
    ]:
        done = simulate(policy, *words)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1) and cause in done.stderr


def test_long_work_shows_progress_on_a_terminal():
    screen, terminal = pty.openpty()
    with subprocess.Popen(["yes", "l 0x1000"], stdout=subprocess.PIPE) as endless:
        with subprocess.Popen([built("build/sim/fifo"), "--file", "-"], stdin=endless.stdout,
                              stderr=terminal) as simulator:
            os.close(terminal)
            ready, _, _ = select.select([screen], [], [], 60)
            shown = os.read(screen, 100) if ready else b""
            simulator.kill()
    os.close(screen)
    assert b" references" in shown
