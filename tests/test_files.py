"""What the user sees of the guest's files: their counts, their failures, and `run --save`."""

import gzip
import os
import random

import pytest

from gdb_support import answers, rows
from guest import succeed
from launcher.guest.swap_disk import Defect, SwapDisk
from support import ROOT, built, execute, faultline, json_of, refusal_of

PAGE = 4096


def troubles(case, number):
    return [built("build/linux/troubles"), case, number]


def test_a_page_of_a_file_is_written_only_when_it_is_dirty():
    counts = succeed(troubles("reread", 200), frames=32).counts
    assert counts["shared_page_outs"] == 200 and counts["shared_page_ins"] > 750


def test_a_scan_of_a_file_is_read_ahead():
    counts = succeed(troubles("reread", 1000), frames=256, tuned=True).counts
    assert counts["disk_reads"] < counts["shared_page_ins"] / 4


@pytest.mark.parametrize("frames, slots, options", [
    (32, 200, {}), (200, 0, {}), (128, 128, {"tuned": True}), (64, 100, {"sets": ["scope=local"]}),
], ids=str)
def test_a_full_disk_refuses_the_write_and_kills_nobody(frames, slots, options):
    run = succeed(troubles("no-room", 1000), frames=frames, swap=SwapDisk(slots * PAGE), **options)
    assert int(run.stdout) > (frames + slots) / 3


def test_fallocate_takes_its_room_at_once():
    run = succeed(troubles("in-advance", 100), frames=32, swap=SwapDisk(200 * PAGE))
    assert 50 < int(run.stdout) < 132


@pytest.mark.parametrize("tuned", [False, True])
def test_a_failed_write_loses_nothing(tuned):
    swap = SwapDisk(4 << 20, [Defect("write", slot) for slot in (30, 31, 90)])
    run = succeed(troubles("reread", 200), frames=64, swap=swap, tuned=tuned)
    assert run.counts["slots_retired"] == 3


@pytest.mark.parametrize("tuned", [False, True])
def test_a_failed_read_is_an_error_of_that_page_alone(tuned):
    swap = SwapDisk(4 << 20, [Defect("read", slot) for slot in (60, 100)])
    assert succeed(troubles("lost", 200), frames=64, swap=swap, tuned=tuned).stdout == b"2\n"


def test_what_we_lack_is_named_in_words():
    answer = json_of("run", *troubles("lacking", 0))
    assert answer["stdout"] == "4\n" and answer["unknown_calls"] in ([117], [395])
    assert len(answer["unsupported"]) == 4
    summary = faultline("run", *troubles("lacking", 0)).stderr
    timed_out = faultline("run", "--timeout", 3, *troubles("lacking", 1))
    assert timed_out.returncode == 124
    for words in "there are no threads", "no System V IPC", "MAP_HUGETLB", "/proc/self/a?b?exit":
        assert words in summary and words in timed_out.stderr


@pytest.mark.parametrize("policy", ["clock", "opt"])
def test_a_trace_with_a_file_says_that_a_replay_may_differ(policy, tmp_path):
    work = ["--frames", 32, "mapfile", "read", 40, 1]
    run = json_of("run", "--policy", policy, "--trace", tmp_path / "t", *work)
    assert "writes files" in json_of("sim", "--frames", 32, "--file", tmp_path / "t")["notes"][-1]
    assert run["exit_status"] == 0


def test_opt_knows_the_future_of_a_files_pages():
    best, lru = (json_of("run", "--policy", policy, "--frames", 64, *troubles("reread", 80))
                 for policy in ("opt", "lru"))
    assert not best["departed"] and best["faults"] < lru["faults"] * .6


def test_gdb_shows_shared_pages():
    *_, regions, frames, swap = answers(
        ["break sys_clock_nanosleep", "break sys_nanosleep", "continue", "regions", "frames",
         "swap"], "run", "--frames", 16, "mapfile", "shared", 32, 1, status=0)
    [[_, _, rights, pages, resident, swapped, _]] = [row for row in rows(regions)
                                                     if row[-1] == "/tmp/mapfile"]
    assert (rights, pages, int(resident) + int(swapped)) == ("rw-s", "32", 32)
    assert ",/tmp/mapfile+0x1f000 " in frames and "/tmp/mapfile+0x0 " in swap


def shell(line, *flags, **options):
    return faultline("run", *flags, "sh", "-c", line, **options)


def test_saving(tmp_path):
    data = random.Random(1).randbytes(100 * PAGE + 5)
    for name in "in, put", "kept":
        (tmp_path / name).write_bytes(data)
    line = "cat 'in, put' >> kept"
    added = ["--json", "--frames", 16, "--add", "in, put", "--add", "kept"]
    plain = shell(line, *added, cwd=tmp_path)
    assert (tmp_path / "kept").read_bytes() == data
    saved = shell(line, *added, "--save", "./kept", "--save", "in, put", cwd=tmp_path)
    assert (saved.returncode, saved.stdout) == (0, plain.stdout)
    assert (tmp_path / "kept").read_bytes() == 2 * data
    assert sorted(os.listdir(tmp_path)) == ["in, put", "kept"]


def test_a_trace_and_saved_files_each_keep_their_own_bytes(tmp_path):
    done = shell("hello > a", "--trace", "t", "--save", "a", cwd=tmp_path)
    assert done.returncode == 0 and sorted(os.listdir(tmp_path)) == ["a", "t"], done.stderr
    assert (tmp_path / "a").read_text().startswith("Hello")
    assert json_of("sim", "--file", tmp_path / "t")["faults"] > 0


@pytest.mark.parametrize("line, said", [
    ("run --save old --save link hello", "--save old and --save link would both write"),
    ("run --save old hello >> old", "standard output and --save old would both write"),
    ("run --trace link hello >> old", "standard output and --trace would both write"),
    ("run --trace old hello < old", "would overwrite standard input"),
    ("compare --output old.csv 1 2 >> old", "standard output and --output would both write"),
    ("compare --output old.csv --file - < old", "would overwrite standard input"),
    ("grade 2 --junit old --json >> old", "standard output and --junit would both write"),
    ("grade 2 --class old --output link", "would overwrite old"),
])
def test_no_output_replaces_another_file_of_the_command(tmp_path, line, said):
    (tmp_path / "old").write_text("1 2 3")
    for name in "link", "old.csv":
        (tmp_path / name).symlink_to("old")
    done = execute("sh", "-c", f'"$0" {line}', ROOT / "tools/faultline", cwd=tmp_path)
    assert done.returncode == 2 and said in done.stderr, done.stderr
    assert (tmp_path / "old").read_text() == "1 2 3"


def test_a_trace_on_standard_output_overwrites_nothing_there(tmp_path):
    execute("sh", "-c", '{ echo first; "$0" run --trace /dev/stdout hello; } > out',
            ROOT / "tools/faultline", cwd=tmp_path, check=True)
    text = (tmp_path / "out").read_text()
    assert text.startswith("first\n") and "Hello" in text and "faultline-trace" in text


@pytest.mark.parametrize("line, flags, status, said", [
    ("hello > other", [], 2, "old was not saved: the guest's working directory has no such file"),
    ("cat big > old", ["--fail-reads", 50], 2, "old was not saved: one of its pages"),
    ("sequential 64 9999999 > old", ["--timeout", 2], 124, "timed out"),
], ids=["missing", "lost page", "time-out"])
def test_a_file_is_never_half_saved(tmp_path, line, flags, status, said):
    (tmp_path / "old").write_text("precious")
    (tmp_path / "big").write_bytes(gzip.compress(random.Random(1).randbytes(100 * PAGE)))
    done = shell(line, "--frames", 32, "--add", "big", "--save", "old", *flags, cwd=tmp_path)
    assert done.returncode == status and said in done.stderr, done.stderr
    assert (tmp_path / "old").read_text() == "precious" and len(os.listdir(tmp_path)) == 2


@pytest.mark.parametrize("flags, said", [
    (["--save", "../out"], "with no folder"), (["--save", "folder"], "which is a folder"),
    (["--save", "t", "--trace", "./t"], "would both write"),
], ids=str)
def test_a_name_that_cannot_be_saved_is_refused_first(tmp_path, flags, said):
    (tmp_path / "folder").mkdir()
    assert said in refusal_of("run", *flags, "hello", cwd=tmp_path)
