"""What mm/policy.h tells a policy about pages is the same in `sim`, `refs` and `run`."""

import re
import shutil

import pytest

from course import bench
from support import ROOT, copy_tree, execute, faultline

NOBODY = -1
PROCESS_APART = 1 << 20  # pages in an address space


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    copy = copy_tree(tmp_path_factory.mktemp("spy") / "tree")
    shutil.copy(ROOT / "tests/policies/spy.c", copy / "mm/policy")
    bench.lend_build(copy)
    return copy


def heard(root, command, *words):
    """(what happened, the page's own number), in order."""
    done = faultline(command, "--policy", "spy", *words, root=root)
    assert done.returncode == 0, done.stderr
    return [(what, int(number, 0)) for what, number in re.findall(r"spy (\w+) (\S+)", done.stderr)]


def pages(events, what):
    return [page for kind, page in events if kind == what]


def in_both_engines(root, *words):
    simulated, real = (heard(root, engine, "--frames", 2, "--set", "only-size=2", *words)
                       for engine in ("sim", "refs"))
    assert real[:len(simulated)] == simulated
    assert {what for what, _ in real[len(simulated):]} <= {"freed"}  # as the string ends
    return simulated


def test_a_strings_pages_have_their_own_numbers(root):
    assert in_both_engines(root, "70 9 5000000000 70 71") == [
        ("loaded", 70), ("loaded", 9),
        ("wanted", 5_000_000_000), ("evicted", 70), ("loaded", 5_000_000_000),
        ("wanted", 70), ("evicted", 9), ("loaded", 70),
        ("wanted", 71), ("evicted", 5_000_000_000), ("loaded", 71)]


def test_pages_of_other_processes_and_named_pages_are_no_neighbours(root):
    events = in_both_engines(root, "--columns", "pid,page", "1 7\n2 8\n1 8\n1 A\n1 B")
    seven, others, eight, *named = pages(events, "loaded")
    assert eight == seven + 1 and pages(events, "wanted") == [eight, *named]
    apart = sorted([seven, others, *named])
    assert all(high - low >= PROCESS_APART for low, high in zip(apart, apart[1:]))


def test_a_program_and_its_replay_tell_the_same(root, tmp_path):
    trace = tmp_path / "trace"
    real = heard(root, "run", "--frames", 8, "--trace", trace, "sequential", 12, 2)
    replayed = heard(root, "sim", "--frames", 8, "--file", trace)
    assert real[:len(replayed)] == replayed and len(pages(replayed, "evicted")) > 20
    for at, (what, page) in enumerate(replayed):
        if what == "wanted":
            assert replayed[at + 1][0] == "evicted" and replayed[at + 2] == ("loaded", page)
    loaded = pages(real, "loaded")
    assert any(set(range(first, first + 12)) <= set(loaded) for first in loaded)
    assert len(pages(real, "freed")) == 8 == len(loaded) - len(pages(real, "evicted"))


def test_the_page_daemon_has_no_faulting_page_and_processes_are_far_apart(root):
    events = heard(root, "run", "--frames", 24, "--set", "low-water=4", "copies", 2, "sequential",
                   30, 1)
    wanted = pages(events, "wanted")
    assert wanted.count(NOBODY) > len(wanted) / 2 > 10
    assert set(wanted) - {NOBODY} <= set(pages(events, "loaded"))
    assert len({page // PROCESS_APART for page in pages(events, "loaded")}) == 3


def test_a_misuse_of_memos_is_named(root):
    assert pages(heard(root, "sim", "--set", "misuse=2", "1..9"), "evicted") == [1, 2, 3, 4, 5, 6]
    for misuse, said in (1, "all 2 memos that most_memos allows"), (3, "forgotten already"):
        done = execute(root / "build/sim/spy", "frames=3", f"misuse={misuse}", "--file", "-",
                       input="1..9")
        assert done.returncode != 0 and said in done.stdout + done.stderr
