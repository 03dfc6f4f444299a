"""Mechanisms and observers come and go as files, in a copy of the tree."""

import json
import shutil

import pytest

import soak
from course import bench
from gdb_support import batch
from launcher.runs import outcome
from manual_support import BLOCK
from support import ROOT, TEXTBOOK, copy_tree, faultline, json_of, make, output_of, refusal_of

PAGE = (ROOT / "docs/adding-a-mechanism.md").read_text()
EXAMPLE = next(text for language, text in BLOCK.findall(PAGE) if language == "c")
SCAN = ["--frames", 64, "together", "hotcold", 48, 3000, "+", "sequential", 400, 2]
TALKER = """#include "drivers/link.h"
#include "mm/mechanism.h"
static void start(void) { notify("%s"); }
MECHANISM(%s) = {.start = HOOK(start)};
"""


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    root = copy_tree(tmp_path_factory.mktemp("extended") / "tree")
    bench.lend_build(root)
    output_of("run", "hello", root=root)  # so that each change finds a build that it must redo
    return root


@pytest.fixture
def add(tree):
    added = []

    def write(name, text):
        added.append(tree / "mm" / name)
        added[-1].write_text(text)

    yield write
    for path in added:
        path.unlink(missing_ok=True)


def test_the_manuals_example(tree, add):
    add("mechanism/drop_behind.c", EXAMPLE)
    assert "drop-behind=0" in output_of("policies", root=tree)
    listed = json_of("policies", "clock", root=tree)["mechanisms"]
    assert [each["most"] for each in listed if each["name"] == "drop-behind"] == [1024]
    assert "from 0 to 1024" in refusal_of("run", "--set", "drop-behind=2000", "hello", root=tree)

    off, on = (json_of("run", "--set", "check=1", "--set", f"drop-behind={distance}", *SCAN,
                       root=tree) for distance in (0, 4))
    assert off["dropped_behind"] == 0 and off["faults"] == json_of("run", *SCAN)["faults"]
    assert on["settings"]["drop-behind"] == 4 and on["dropped_behind"] > 700
    assert on["processes"][1]["faults"] < off["processes"][1]["faults"] / 3

    done = faultline(*batch(["break report_run_and_stop", "continue", "vmstat", "continue"]), "run",
                     "--json", "--set", "drop-behind=4", *SCAN, root=tree)
    shown = ["dropped_behind", f"{json.loads(done.stdout)['dropped_behind']:,}"]
    assert shown in map(str.split, done.stderr.splitlines()), done.stderr
    assert " dropped_behind\n" in output_of("run", "sh", input="vmstat\n", root=tree)

    (tree / "mm/mechanism/drop_behind.c").unlink()
    assert "dropped_behind" not in json_of("run", "hello", root=tree)


@pytest.mark.parametrize("number", range(101, 103))
def test_the_example_survives_a_soak(tree, add, number):
    add("mechanism/drop_behind.c", EXAMPLE)
    assert not soak.attempt(number, 300, ["drop-behind=2"], tree)[1]


def test_hooks_run_in_the_order_of_the_files_names(tree, add):
    add("mechanism/b-second.c", TALKER % ("second", "alpha"))
    add("mechanism/a-first.c", TALKER % ("first", "omega"))
    add("mechanism/a-first copy.c", "a stray")
    assert json_of("run", "hello", root=tree)["notes"] == ["first", "second"]


def test_a_configure_that_calls_the_core_is_told_why_it_cannot(tree, add):
    add("mechanism/eager.c", """#include "mm/mechanism.h"
        static const char *configure(void) { return frames_free() ? NULL : "no frames"; }
        MECHANISM(eager) = {.configure = configure};""")
    assert "may use only `settings`" in refusal_of("run", "hello", root=tree, status=125)


def test_an_observer_that_lacks_hook_is_told_so(tree, add):
    add("observe/loose.c", """#include "mm/observer.h"
        static void observe(const struct event *event) { totals.faults = 0; }
        OBSERVER(loose) = {.observe = observe};""")
    assert "write each hook as HOOK" in faultline("run", "hello", root=tree).stderr


def test_a_policy_can_use_all_eight_options(tree, add):
    options = ", ".join(f'{{"o{i}", &values[{i}], 0, 9, "help"}}' for i in range(8))
    add("policy/eight.c", (ROOT / "mm/policy/fifo.c").read_text().replace(
        "const struct policy policy = {",
        f"static uint32_t values[8];\nconst struct policy policy = {{.options = {{{options}}},"))
    assert json_of("sim", "--policy", "eight", "--set", "o7=3", "1 2", root=tree)["faults"] == 2


def test_an_observer(tree, add):
    add("observe/mine.c", (ROOT / "mm/observe/monitor.c").read_text().replace("monitor", "mine"))
    work = ["worker", 8, 100]
    notes = json_of("run", "--set", "mine=2", *work, root=tree)["notes"]
    assert notes and notes == json_of("run", "--set", "monitor=2", *work)["notes"]


@pytest.mark.parametrize("right, wrong, said", [
    ('"drop-behind"', '"cluster"', "two settings are named cluster"),
    ('"drop-behind"', '"drop_behind"', "write it like read-ahead"),
    ('"dropped_behind"', '"dropped behind"', "write it like zeroed_ahead"),
    ('"dropped_behind"', '"faults"', "have that name already"),
    ('"dropped_behind"', '"policy"', "have that name already"),
])
def test_a_bad_name_is_refused(tree, add, right, wrong, said):
    add("mechanism/drop_behind.c", EXAMPLE.replace(right, wrong))
    assert said in refusal_of("run", "hello", status=125, root=tree)


@pytest.mark.parametrize("right, wrong, said", [
    ("    .space_state_size = sizeof(struct scan),\n", "", "has no space_state_size"),
    ("SPACE_STATE(drop_behind, fault->space)", "FRAME_STATE(drop_behind, frame_table)",
     "has no frame_state_size"),
    ("scan->length++", "sleep_on(scan)", "the hook after_fault must not sleep"),
    ("uint64_t dropped", "uint32_t dropped", "incompatible-pointer-types"),
])
def test_a_slip_is_named(tree, add, right, wrong, said):
    assert right in EXAMPLE
    add("mechanism/drop_behind.c", EXAMPLE.replace(right, wrong))
    done = faultline("run", "--set", "drop-behind=4", "sequential", 20, root=tree)
    assert done.returncode == 125 and said in done.stderr, done.stderr


def test_no_counter_can_take_the_name_of_another_key():
    assert set(json_of("run", "hello")) <= set(outcome.json_keys())


def test_the_core_alone_gives_the_same_counts(tmp_path):
    bare = copy_tree(tmp_path / "tree")
    bench.lend_build(bare)
    output_of("run", "hello", root=bare)
    shutil.rmtree(bare / "mm/mechanism")
    built = make("all", "--jobs=2", root=bare)
    assert (built.returncode, built.stderr) == (0, "")
    for words in (["refs", "--steps", TEXTBOOK],
                  ["run", "--frames", 16, "--set", "check=1", "stress", 1, 300],
                  ["run", "--policy", "lru", "--frames", 32, "--set", "load-control=1", "--set",
                   "cluster=4", "copies", 3, "worker", 16, 10]):
        ours, theirs = json_of(*words), json_of(*words, root=bare)
        assert theirs["settings"].items() <= ours["settings"].items()
        assert {**ours, "settings": None} == {**theirs, "settings": None}
    assert "unknown key" in refusal_of("run", "--set", "read-ahead=3", "hello", root=bare)
