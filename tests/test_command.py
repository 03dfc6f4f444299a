"""The command itself: finding subcommands, flags, policies, settings, and every way of ending."""

import json
import os
import signal
import subprocess

import pytest
from support import BELADY, ROOT, TEXTBOOK, execute, faultline, json_of, output_of, refusal_of

from launcher import VERSION, cli, commands
from launcher.options import flags, policies, source


def test_it_works_through_a_link_from_any_folder(tmp_path):
    (tmp_path / "link").symlink_to(ROOT / "tools/faultline")
    (tmp_path / "json.py").write_text("raise SystemExit('a user file was imported')")
    (tmp_path / "my string").write_text(BELADY)
    done = execute("./link", "sim", "--json", "--policy=fifo", "--file", "my string", cwd=tmp_path)
    assert json.loads(done.stdout)["faults"] == 9


def test_version():
    assert output_of("--version") == f"faultline {VERSION}\n"


@pytest.mark.parametrize("name", commands.names())
def test_each_subcommand_has_help_with_an_example(name):
    assert f"\n  {name} " in cli.overview()
    assert f"faultline {name}" in output_of(name, "--help").partition("\nexample:\n")[2]


@pytest.mark.parametrize("words, cause", [
    (["smi"], "did you mean sim?"),
    (["sim", "--frame", "3", "1"], "did you mean --frames?"),
    (["--json", "sim"], "the command comes before --json"),
    (["sim"], "give a reference string"),
    (["sim", "1 2", "--file", "x"], "not both"),
    (["sim", "--file", ROOT / "Makefile", ROOT / "README.md"], "takes one file, and was given 2"),
    (["sim", "--file", "no such file"], "no such file: No such file"),
    (["sim", "--file", ROOT / "tools"], "tools: Is a directory"),
    (["sim", ROOT / "Makefile"], "write --file"),
    (["sim", "--policy", "clokc", "1"], "did you mean clock?"),
    (["refs", "--policy", "../names", "1"], "unknown policy '../names'"),
    (["refs", "--frames", "0", "1"], "--frames: needs a whole number from 1"),
    (["sim", "--frames", "2.5", "1"], "not '2.5'"),
    (["sim", "--frames", "99999999999", "1"], "--frames must be from 1 to"),
    (["refs", "--frames", "200000", "1"], "at most 131072 frames"),
    (["sim", "--policy", "lru-matrix", "--frames", "100000", "1"], "lru-matrix takes at most"),
    (["sim", "--seed", str(2**32), "1"], "--seed must be from 0 to 4294967295"),
    (["refs", "--timeout", "nan", "1"], "--timeout: needs seconds"),
    (["sim", "--set", "disk-ms=3", "1"], "did you mean disk-us?"),
    (["sim", "--set", "tau=3", "1"], "an option of working-set and wsclock, not of clock"),
    (["sim", "--set", "frames=3", "1"], "use --frames"),
    (["sim", "--set", "events=1", "1"], "cannot change events"),
    (["sim", "--set", "scope=local", "1"], "scope applies to programs"),
    (["sim", "--set", "ref-on-load", "1"], "needs a value"),
    (["sim", "--set", "ref-on-load=2", "1"], "from 0 to 1, not '2'"),
    (["sim", "--json", "--explain", "1"], "--json prints no table"),
    (["sim", "--steps", "--frames", "16000000", "1 2"], "too many to show step by step"),
])
def test_a_mistake_gets_one_line_that_names_it(words, cause):
    assert cause in refusal_of(*words)


@pytest.mark.parametrize("typed, name", [
    ("FIFO", "fifo"), ("Second Chance", "second-chance"), ("WSClock", "wsclock"), ("MIN", "opt"),
    ("Belady", "opt"), ("enhanced second chance", "enhanced-clock"),
    ("additional-reference-bits", "aging"), ("two_hand_clock", "two-hand-clock"),
])
def test_the_books_names_lead_to_the_policy(typed, name):
    assert policies.resolve(typed) == name


def test_a_file_beside_the_policies_belongs_to_the_longest_name_that_it_starts_with(monkeypatch):
    files = ["mm/policy/" + name for name in (
        "clock.c", "clock_hands.h", "clock-pro.c", "clock-pro-weights.h", "clockwork.h")]
    monkeypatch.setattr(policies.tree, "source_files", lambda folder: files)
    monkeypatch.setattr(policies, "names", lambda: ["clock", "clock-pro"])
    assert (policies.files_of("clock"), policies.files_of("clock-pro")) == (files[:2], files[2:4])


def test_policies_lists_every_file_with_its_options():
    listing = json_of("policies")
    found = {policy["name"]: policy for policy in listing["policies"]}
    assert list(found) == policies.names() and listing["default"] in found
    assert all(policy["aliases"] == policies.aliases_of(name) for name, policy in found.items())
    assert [(option["name"], option["default"]) for option in found["wsclock"]["options"]] == [
        ("tau", 4), ("max-writes", 8)]
    keys = {key["name"]: key["programs_only"] for key in listing["mechanisms"]}
    assert keys["scope"] and not keys["disk-us"] and "frames" not in keys
    text = output_of("policies")
    assert all(f"\n  {word}" in text for word in [*found, "  tau=4", "scope=global"])
    later = text.partition("\nLater policies")[2]
    assert [name for name in found if f"\n  {name} " in later] == policies.later_names()


@pytest.mark.parametrize("add, before", [(flags.add_program, []), (flags.add_program, ["--"]),
                                         (flags.add_run, ["--run"])])
def test_flags_end_at_the_program(add, before):
    parser = flags.Parser()
    flags.add_frames(parser)
    add(parser)
    program = ["sort", "--frames", "x", "--", "-h", "--run", ""]
    args = parser.parse(["--frames", "9", *before, *program])
    assert (args.frames, args.program) == (9, program)


@pytest.mark.parametrize("engine", ["sim", "refs"])
def test_json(engine):
    answer = json_of(engine, "--policy", "fifo", "--frames", 1, "--steps", "7w 0")
    expected = {
        "policy": "fifo", "frames": 1, "references": 2, "faults": 2, "replacements": 1,
        "page_outs": 1, "fault_rate": 1, "eat_ns": 12e6,
        "resident": [{"page": "0", "r": 1, "m": 0, "value": None}],
        "steps": [{"page": "7", "write": True, "fault": True, "victim": None, "frames": ["7"],
                   "frame": 0, "tied": []},
                  {"page": "0", "write": False, "fault": True, "victim": "7", "frames": ["0"],
                   "frame": 0, "tied": []}],
        "frame_numbers": [0], "hand": None,
    }
    assert {key: answer[key] for key in expected} == expected


def test_an_empty_frame_is_null_and_a_tick_is_no_step():
    answer = json_of("sim", "--policy", "nfu", "--frames", 2, "--steps", "5 | 5 |")
    assert answer["resident"] == [{"page": "5", "r": 0, "m": 0, "value": 2}, None]
    assert [step["frames"] for step in answer["steps"]] == [["5", None]] * 2


@pytest.mark.parametrize("size", ["4096", "4K", "4 kB", "4KiB"])
def test_a_page_size_may_have_a_unit(size):
    assert json_of("sim", "--page-size", size, "0x9000")["resident"][0]["page"] == "9"


def test_costs_follow_the_settings():
    answer = json_of("sim", "--set", "Memory_NS = 100", "--set", "disk-us=1", 4, 4, 4, 4)
    assert answer["eat_ns"] == (3 * 100 + 1000) / 4


@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_a_short_pipe_gets_the_table(name):
    assert output_of("sim", "--file", name, input=TEXTBOOK) == output_of("sim", TEXTBOOK)


def test_a_long_pipe_is_read_to_its_end():
    answer = json_of("sim", "--file", "-", input="1\n2\n3\n" * (source.SMALL_BYTES // 2))
    assert (answer["references"], answer["faults"]) == (3 * source.SMALL_BYTES // 2, 3)


def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = faultline("sim", TEXTBOOK, capture_output=False, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (128 + signal.SIGPIPE, "")


def test_a_full_disk_gets_one_line():
    with open("/dev/full", "w") as full:
        done = faultline("sim", "1", capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (125, "faultline: No space left on device\n")


@pytest.mark.parametrize("number", cli.STOP_SIGNALS)
def test_a_signal_is_quiet_and_leaves_nothing_behind(number, tmp_path):
    with subprocess.Popen([ROOT / "tools/faultline", "refs", "--file", "-"], bufsize=0,
                          stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                          env={**os.environ, "TMPDIR": str(tmp_path)},
                          preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        process.stdin.write(b"1\n2\n" * source.SMALL_BYTES)  # returns once the reader is at work
        assert list(tmp_path.iterdir())
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read()) == (128 + number, b"")
    assert not list(tmp_path.iterdir())
