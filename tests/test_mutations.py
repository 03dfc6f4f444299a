"""The tests can fail: each of the classic bugs is put into a copy of the pager, and is caught."""

import re

import pytest

from course import bench
from launcher.guest import kernel
from support import built, copy_tree, faultline, output_of

STRING = ["refs", "--policy", "clock", "--frames", 1, "1w 2w 1 2"]
CHECKED = ["run", "--frames", 16, "--set", "check=1"]

# name: file, the right code, the wrong code, a command, and what that must then say
BUGS = {
    "no TLB flush": ("mm/page_table.c", "cpu_flush_page(page);", ";", STRING, "wrong contents"),
    "the same, checked": ("mm/page_table.c", "cpu_flush_page(page);", ";",
                          [*STRING, "--set", "check=1"], "the TLB was not flushed"),
    "a right is taken in the entry itself": (
        "mm/sharing/cow.c", "page_write_protect(parent, page);",
        "*directory_walk(parent->directory, page) &= ~PTE_WRITABLE;",
        [*CHECKED, "--frames", 256, "cow", "parent_writes"], "is no longer writable"),
    "no write of a dirty victim": (
        "mm/evict.c", "page_out(fault, victim)", "true", [*STRING[:-1], "x:w 70w x"],
        "wrong contents in page x: it should hold what write 1 put in page x, but it holds zeros"),
    "no copy on write": ("mm/mapping.c", "!frame_has_one_mapper(frame) || ", "",
                         [*CHECKED, "cow", "child_writes"], "wrong contents"),
    "copy not made": ("mm/sharing/cow.c",
                      "memcpy(frame_bytes(copy), frame_bytes(shared), PAGE_SIZE);", "",
                      [*CHECKED, "cow", "child_writes"], "exit status 1"),
    "old data shown": ("mm/page_in.c", "page_zero(frame_bytes(frame));", "",
                       [*CHECKED, "paging", "fresh_is_zero"], "exit status 1"),
    "parent left writable": ("mm/sharing/cow.c", "page_write_protect(parent, page);", "",
                             [*CHECKED, "cow", "child_writes"], "a shared page must be read-only"),
    "lost wake-up": ("mm/disk_transfer.c", "wake_all(frame);", "", STRING,
                     "replay (process 1) is asleep in the pager"),
    "page never mapped": ("mm/usage_bits.c", "| PTE_PRESENT | PTE_USER", "| PTE_USER",
                          [*CHECKED, "hello"], "no instruction has ended in 10000 faults"),
    "the same, in real time": ("mm/usage_bits.c", "| PTE_PRESENT | PTE_USER", "| PTE_USER",
                               [*CHECKED, "--realtime", "hello"], "no instruction has ended"),
    "needless kill": ("mm/evict.c", "shortage_find_victim(pool, victim);",
                      "victim && swap_has_room_for(victim) ? victim : NULL;",
                      [*CHECKED, "--frames", 32, "--swap", 0, "exhaust", "hog_beside_a_few_pages"],
                      "a process is to be killed, but this page could be evicted"),
    "slot not counted": ("mm/sharing/cow.c", "slot_add_user(pte_slot(entry));", "",
                         [*CHECKED, "cow", "child_writes"], "check failed for"),
}


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    root = copy_tree(tmp_path_factory.mktemp("mutant") / "tree")
    bench.lend_build(root)
    return root


@pytest.fixture
def plant(copy):
    originals = {}

    def replace(name, right, wrong):
        text = originals[copy / name] = (copy / name).read_text()
        assert text.count(right) == 1
        (copy / name).write_text(text.replace(right, wrong))

    yield replace
    for path, text in originals.items():
        path.write_text(text)


@pytest.mark.parametrize("bug", BUGS)
def test_a_bug_is_caught(copy, plant, bug):
    name, right, wrong, command, complaint = BUGS[bug]
    output_of(*command)  # with no bug
    plant(name, right, wrong)
    done = faultline(*command, root=copy)
    assert done.returncode != 0 and complaint in done.stderr, done.stderr


def test_signals_that_leave_no_time_to_run_are_caught(copy, plant):
    plant("kernel/linux/signals.c", "signals->infos[next].pid != current->pid", "false")
    done = faultline(*CHECKED, "--frames", 8, built("build/linux/pressure"), "timer", 10000,
                     root=copy)
    assert done.returncode == 125 and "no instruction between their handlers" in done.stderr


def test_wrong_contents_in_a_page_that_the_string_lacks():
    """A bug can damage the replayer's own copy of the string."""
    said = "wrong contents at 40009000, in page 9: expected version 1, found version 0 of page 0"
    assert kernel.with_own_names(said, {"0": "x"}) == said


def test_a_panic_shows_its_cause_registers_and_callers(copy, plant):
    plant("mm/policy/clock.c", "return frame;", "return *(struct frame *volatile *)8;")
    done = faultline(*STRING, root=copy)
    assert done.returncode == 125
    for shown in ("kernel panic: the kernel touched address 0x00000008", "eax=", "cr3=",
                  "choose_victim at clock.c", "page_fault at fault.c"):
        assert shown in done.stderr


def test_a_backtrace_names_the_caller_of_an_inlined_function(copy, plant):
    plant("mm/page_out.c", "slot_attach(frame, slots_take(1));", "__builtin_trap();")
    said = faultline(*STRING, root=copy).stderr
    assert re.findall(r"0x\w+ (\w+) at ", said)[:3] == ["start_write", "page_out", "evict"]


def test_a_lost_wake_up_shows_where_a_process_that_is_not_running_fell_asleep(copy, plant):
    plant("mm/disk_transfer.c", "wake_all(frame);",
          "static int reads; if (++reads < 40) { wake_all(frame); }")
    done = faultline("run", "--frames", 32, "copies", 2, "sequential", 100, 3, root=copy)
    assert done.returncode == 125 and "sequential (process 2) is asleep" in done.stderr
    assert " schedule at scheduler.c" in done.stderr and "page_in at page_in.c" in done.stderr
