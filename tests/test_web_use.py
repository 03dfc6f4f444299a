"""Using the web page: its form, stepping, practice and the terminal; and building it."""

import json
from urllib.parse import parse_qs

import pytest

import browser
from browser_support import CONTROL, END, ENTER, HOME, RIGHT, TAB, WEB_PAGE, Student
from course import bench
from support import BELADY, ROOT, TEXTBOOK, built, json_of, lend_npm_packages, make

PHONE = {**browser.PROJECTOR, "width": 360, "height": 640, "mobile": True}


@pytest.fixture
def student(driver):
    with Student(driver, built(WEB_PAGE)) as someone:
        yield someone


def tab_to(student, selector):
    for _ in range(40):
        if student.driver.execute_script("return document.activeElement.matches(arguments[0])",
                                         selector):
            return
        student.press(TAB)
    pytest.fail(f"Tab never reaches {selector}")


def press_with_control(student, key):
    student.pointer().key_down(CONTROL).send_keys(key).key_up(CONTROL).perform()


def test_a_question_by_keyboard_alone_goes_into_the_address(student):
    student.open()
    assert student.text("#totals").startswith("15 faults in 20 references")
    tab_to(student, "[name=refs]")
    press_with_control(student, "a")
    student.press(f"p n {BELADY}{TAB}aging{TAB}4")  # P and N are also the stepper's keys
    tab_to(student, "summary")
    student.press(ENTER)
    tab_to(student, "[name='set bits']")
    student.press(f"2{ENTER}")
    student.wait()

    facts = json_of("sim", "--policy=aging", "--frames=4", "--set=bits=2", f"p n {BELADY}")
    assert student.text("#totals").startswith(f"{facts['faults']} faults in 14 references")
    assert parse_qs(student.driver.current_url.partition("#")[2]) == {
        "refs": [f"p n {BELADY}"], "policy": ["aging"], "frames": ["4"], "set": ["bits=2"]}
    assert "(in use: bits)" in student.text("#string-form summary")
    student.press(HOME + RIGHT)
    assert student.text("#position").startswith("Step 1 of 14")

    student.driver.back()
    student.await_text("#runs", "15 faults in 20 references")


def test_a_link_fills_the_form_so_that_run_asks_the_same(student):
    student.ask({"policy": "Ageing", "versus": "optimal", "set": "bits=3,ties=lowest-frame",
                 "start": "page R\n1 1\n2 0", "tick": 2, "explain": 1, "refs": BELADY})
    before = student.text("#runs")
    student.find("#string-form [type=submit]").click()
    student.wait()
    assert student.text("#runs") == before and "bits=3, ties=lowest-frame" in before
    assert student.find("#strings [name=frames]").get_attribute("placeholder") == "2"


def test_stepping_from_the_start_hides_what_is_to_come(student):
    steps = json_of("sim", "--steps", "--policy=fifo", BELADY)["steps"]
    student.ask({"policy": "fifo", "refs": BELADY})
    whole = student.table()
    student.find("#first").click()
    for number, step in enumerate(steps):
        assert student.find("#totals").get_attribute("textContent") == ""
        assert student.table()[1:] == [row[:number + 1] + [""] * (12 - number) for row in whole[1:]]
        student.press(RIGHT)
        assert student.frames() == step["frames"]
    assert student.text("#totals").startswith("9 faults") and student.table() == whole
    student.find("#table [data-step='5']").click()
    assert student.text("#headline") == "Read page 1: a page fault."


def test_practice_asks_before_it_shows_and_marks_each_answer(student):
    string = "1 2 3 1 | 4 2 5"
    steps = json_of("sim", "--steps", "--policy=lru", string)["steps"]
    assert [step["victim"] for step in steps[3:]] == [None, "2", "3", "1"]
    student.open(f"mode=practice&policy=lru&refs={string}")
    answers = [("f", "Right"), ("h", "No: it is a fault, with no victim"), ("f", "Right"),
               ("f" + ENTER, "No: it is a hit"), ("f" + TAB + ENTER, "Right"),
               ("f" + ENTER, "It is a fault, but the victim is page 3, not page 1"),
               ("f" + ENTER, "Right")]
    frames = [None] * 3
    for step, (keys, verdict) in zip(steps, answers):
        student.press(END)  # the stepper's keys give nothing away
        assert student.text("#prompt") == f"Read page {step['page']}: hit or fault?"
        assert student.frames() == frames and student.text("#totals") == ""
        student.press(keys)
        assert student.text("#prompt").startswith(verdict)
        assert ("because" in student.text("#reason")) == bool(step["victim"])
        frames = step["frames"]
        student.press(ENTER)
    assert student.text("#prompt") == "You had 4 of 7 right."
    assert student.text("#totals").startswith("6 faults in 7 references")
    student.press(ENTER)
    assert student.text("#prompt") == "Read page 1: hit or fault?"


def test_practice_does_not_mark_a_victim_that_chance_chose(student):
    for victim in 1, 2:
        student.ask({"mode": "practice", "policy": "random", "start": "1 2", "refs": "3"})
        student.find("#say-fault").click()
        student.find(f"#victims :nth-child({victim})").click()
        assert student.text("#prompt").startswith("Right") and "random" in student.text("#reason")


def test_the_terminal_runs_programs_and_can_be_interrupted_left_and_stopped(student):
    student.open("mode=terminal&policy=aging&frames=16")
    student.await_text("#screen", "policy aging, 16 frames")
    assert "may differ" in student.text("#caveat") and "sieve" in student.text("#left-out")
    student.press(f"sort 32{ENTER}refs {BELADY}{ENTER}worker 8 999999 | hello{ENTER}")
    student.await_text("#screen", "Hello, world!")  # so Ctrl-C has a program to end
    assert "in 32 pages, all correct" in student.text("#screen")
    assert "frames 3, references 12" in student.text("#screen")
    press_with_control(student, "c")
    student.await_text("#screen", "ended by signal 2")
    student.press(f"vmstat{ENTER}exit{ENTER}")
    student.await_text("#shell", "The shell has ended.")
    student.await_text("#screen", "- references")

    tab_to(student, "#shell [type=submit]")
    student.press(ENTER)
    student.wait()
    tab_to(student, "#shell .stop")
    student.press(ENTER)
    student.await_text("#shell", "Stopped.")


@pytest.mark.parametrize("question, message", [
    ({"policy": "opt"}, "must know the future"), ({"policy": "sieve"}, "after one instruction"),
    ({"set": "ref-on-load=0"}, "after one instruction"), ({"set": "check=1"}, "check=1 needs"),
    ({"frames": 7}, "from 8 to"), ({"set": "allocation=pff"}, "allocation needs scope=local"),
], ids=str)
def test_the_terminal_refuses_what_cannot_be_right(student, question, message):
    student.begin({"mode": "terminal", **question})
    student.await_text("#shell-error", message)


def test_nothing_is_wider_than_a_phone(student):
    student.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
    try:
        for question in (f"policy=aging&versus=clock&explain=1&refs=1w {TEXTBOOK}",
                         "mode=practice&policy=aging&start=1+2+3&refs=4", "mode=terminal"):
            student.open(question)
            student.press(f"f{ENTER}")  # in Practice, this chooses a victim
            assert student.driver.execute_script("""
                document.querySelectorAll("details").forEach((each) => { each.open = true; });
                return [...document.querySelectorAll("html, .textbook, .rows")]
                  .filter((box) => box.scrollWidth > box.clientWidth + 1)
                  .map((box) => box.outerHTML).concat(innerWidth);""") == [PHONE["width"]]
    finally:
        student.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", browser.PROJECTOR)


def test_the_emulator_is_pinned_and_its_licence_is_in_the_page(student):
    locked = json.loads((ROOT / "tools/web/package-lock.json").read_text())["packages"]
    assert all(facts["integrity"].startswith("sha512-") for name, facts in locked.items() if name)
    student.ask({"refs": "1"})
    licence = (student.path.parent / "node_modules/v86/LICENSE").read_text()
    assert licence in student.find("footer").get_attribute("textContent")


MINE = """#include "mm/policy.h"

static uint32_t trouble;

static unsigned descend(volatile unsigned depth)
{
    return depth < 1000000 ? descend(depth + 1) + depth : 0;
}

static struct frame *choose_victim(struct pool *pool)
{
    printf("choosing");
    while (trouble == 1)
        __asm__ volatile("");
    if (trouble == 3 && descend(0))
        return NULL;
    return trouble == 2 ? NULL : pool_next(pool, pool_next(pool, NULL));
}

const struct policy policy = {
    .summary = "always <b>frame 1</b></script>",
    .reason = "it is in <img src=x> frame 1",
    .options = {{"trouble", &trouble, 0, 3, "what goes wrong", "none hang panic overflow"}},
    .most_frames = 9,
    .choose_victim = choose_victim,
};
"""


def test_a_new_policy_appears_and_its_troubles_are_told_or_stopped(driver, tree):
    for file in tree.glob("mm/policy/*.c"):
        if file.stem != "clock":
            file.unlink()
    (tree / "mm/policy/mine.c").write_text(MINE)
    bench.lend_build(tree)
    lend_npm_packages(tree)
    done = make("web", root=tree)
    assert done.returncode == 0, done.stderr

    with Student(driver, tree / WEB_PAGE) as student:
        student.ask({"policy": "mine", "refs": "1 2 3 4 5"})
        assert student.text("[name=policy]").split() == ["clock", "mine"]
        assert student.table()[-1] == ["victim", "", "", "", "2", "4"]
        assert "because it is in <img src=x> frame 1" in student.text("#story")
        assert "choosing" in student.text("#notes")
        student.ask({"policy": "mine", "frames": 10, "refs": "1"})
        assert student.text("#error") == "mine takes at most 9 frames, not 10"
        for trouble, message in ("panic", "kernel panic: policy mine"), ("overflow", "overflow"):
            student.ask({"policy": "mine", "set": f"trouble={trouble}", "refs": "1 2 3 4"})
            assert message in student.text("#error")

        student.begin({"policy": "mine", "set": "trouble=hang", "refs": "1 2 3 4"})
        student.await_text("#strings", "The kernel is running")
        student.find("#strings .stop").click()
        student.await_text("#strings", "Stopped.")
        student.ask({"refs": "1"})
        assert student.text("#totals").startswith("1 fault in 1 reference")
