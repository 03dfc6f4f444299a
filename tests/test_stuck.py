"""What a student who is stuck gets: printf, and plain words for the usual mistakes."""

import json
import re

import pytest

from course import bench
from gdb_support import batch
from support import copy_tree, faultline, json_of

POLICY = """#include "mm/policy.h"
%s
static struct frame *choose_victim(struct pool *pool)
{
    %s
}
const struct policy policy = {.summary = "mine", .choose_victim = choose_victim};
"""
CLOCK = """for (struct frame *frame; (frame = hand_advance(pool)); frame_clear_referenced(frame))
        if (!frame_referenced(frame))
            return frame;
    return NULL;"""


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    root = copy_tree(tmp_path_factory.mktemp("stuck") / "tree")
    bench.lend_build(root)
    return root


@pytest.fixture
def under(copy):
    """Runs commands under a policy that has this choose_victim."""

    def write(body, before=""):
        (copy / "mm/policy/mine.c").write_text(POLICY % (before, body))
        return lambda command, *words: faultline(command, "--policy", "mine", *words, root=copy)

    return write


def test_printf_reaches_standard_error_once_and_changes_no_count(under):
    run = under('printf("%i of %2u, %#x%c 100%%\\n", -1, pool_count(pool), 255, \'!\');\n' + CLOCK)
    for engine in "sim", "refs":
        done = run(engine, "--json", "--steps", "1 2 3 4 1")
        assert done.stderr == "-1 of  3, 0xff! 100%\n" * 2
        assert json.loads(done.stdout)["faults"] == 5
    done = run("run", "--json", "--frames", 16, "sequential", 400)
    printed, plain = json.loads(done.stdout), json_of("run", "--frames", 16, "sequential", 400)
    assert done.stderr.count("100%\n") == plain["replacements"] > 500
    assert {**printed, "policy": "clock", "settings": plain["settings"]} == plain


def test_stdio_h_and_notify_work_too(under):
    run = under('printf("a\\n"); notify("b"); return hand_advance(pool);',
                '#include <stdio.h>\n#include "drivers/link.h"')
    for engine in "sim", "refs":
        assert run(engine, "1 2 3 4").stderr.replace("faultline: ", "") == "a\nb\n"


@pytest.mark.parametrize("body, before, said", [
    ("return hand_peek(pool, pool_count(pool) * 0.75);", "", "mine.c:5: error: the kernel has no "
     "floating point"),
    ("return hand_peek(pool, half(pool_count(pool)));",
     "__attribute__((noinline)) double half(double x) { return x / 2; }", "mine.c:2: error: the "
     "kernel has no floating point"),
    ("return (struct frame *)2;", "", "returned a number or a pointer that is no frame"),
    ("return (struct frame *)pool;", "", "returned a number or a pointer that is no frame"),
    ("if (pool_size(pool) == 3) pool_page_number(pool, 4); return hand_advance(pool);", "",
     "policy mine: pool_page_number needs a page from frame_page, but got 4"),
    ("return queue_next(NULL);", "", "a null pointer"),
    ("struct frame *frame = choose_victim(pool); frame_clear_referenced(frame); return frame;", "",
     "stack overflow"),
])
def test_the_kernel_and_the_simulator_use_the_same_words(under, body, before, said):
    run = under(body, before)
    for engine in "sim", "refs":
        done = run(engine, "1 2 3 4")
        assert done.returncode == 125 and said in done.stderr, done.stderr


@pytest.mark.parametrize("words", [5000, 3600, 200_000])
def test_a_large_array_is_warned_of_and_its_function_is_blamed(under, words):
    """3,600 words still fit, and the overflow then comes in the function that is called."""
    said = under(f"volatile unsigned scores[{words}]; scores[pool_count(pool)] = 0;"
                 "return small(pool, scores[3]);",
                 "static __attribute__((noinline)) struct frame *small(struct pool *pool, int n) {"
                 "volatile int room[500]; room[n] = 0; return hand_peek(pool, room[0]); }"
                 )("refs", "1 2 3 4").stderr
    assert "warning: stack usage is" in said
    assert re.search(r"panic: stack overflow: choose_victim at mine.c:\d+ uses", said), said


def test_the_kernels_reason_for_ending_refs_is_in_the_error(under):
    run = under("if (!__STDC_HOSTED__) active_space->regions = NULL;\n"
                "return hand_advance(pool);", '#include "mm/space.h"')
    done = run("refs", "1 2 3 4 5")
    assert done.returncode == 125
    assert re.fullmatch(r"faultline: the replay failed: the kernel ended its program: "
                        r".*, at instruction 0x\w+\n", done.stderr), done.stderr


def test_a_triple_fault_gives_cr3_and_the_instruction(under, copy):
    run = under('if (!__STDC_HOSTED__) __asm__ volatile("mov %0, %%cr3; nop" : : "r"(0x3000));\n'
                "return NULL;")
    plain = run("refs", "1 2 3 4")
    debugged = faultline(*batch(["continue", "continue", "echo still here"]), "refs",
                         "--policy", "mine", "1 2 3 4", root=copy)
    assert plain.returncode == debugged.returncode == 125
    assert re.search(r"triple fault, with CR3=0x00003000, .*\n  0x\w+ choose_victim at mine.c:5",
                     plain.stderr), plain.stderr
    assert re.search(r"nop, in choose_victim at mm/policy/mine.c:5\nCR3 +0x00003000\n.*\n"
                     r"still here", debugged.stdout), debugged.stdout
    assert "Python" not in debugged.stderr
