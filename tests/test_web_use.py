"""Using the web page: its form, stepping, copying and printing; and building it."""

import base64
import json
import re

import pytest

from browser_support import (ENTER, HOME, LAPTOP, LARGE, PHONE, PROJECTOR, RIGHT, TAB, WEB_PAGE,
                             Student)
from course import bench
from launcher.options import policies
from support import BELADY, ROOT, TEXTBOOK, json_of, lend_npm_packages, make, output_of


def tab_to(student, selector):
    for _ in range(40):
        if student.driver.execute_script("return document.activeElement.matches(arguments[0])",
                                         selector):
            return
        student.press(TAB)
    pytest.fail(f"Tab never reaches {selector}")


def test_a_question_by_keyboard_alone_goes_into_the_address(student):
    student.open()
    assert student.text("#totals").startswith("15 faults in 20 references")
    student.field("refs").click()
    student.press_with_control("a")
    student.press(f"p n {BELADY}{TAB}aging{TAB}4")  # P and N are also the stepper's keys
    tab_to(student, "[name='set bits']")
    student.press(f"2{ENTER}")
    student.wait()

    facts = json_of("sim", "--policy=aging", "--frames=4", "--set=bits=2", f"p n {BELADY}")
    assert student.text("#totals").startswith(f"{facts['faults']} faults in 14 references")
    assert student.link() == {"refs": f"p n {BELADY}", "policy": "aging", "frames": "4",
                              "set": "bits=2"}
    student.press(HOME + RIGHT)
    assert student.text("#position").startswith("Step 1 of 14")

    student.driver.back()
    student.await_text("#title", "aging (bits=8) with 4 frames")


def test_a_released_link_fills_the_form_so_that_it_asks_the_same(student):
    student.ask({"policy": "Ageing", "versus": "optimal", "set": "bits=3,ties=lowest-frame",
                 "start": "page R\n1 1\n2 0", "tick": 2, "explain": 1, "refs": BELADY})
    before = student.text("#answer")
    student.put("tick", "2")
    student.wait()
    assert student.text("#answer") == before and "bits=3, ties=lowest-frame" in before
    assert student.field("frames").get_attribute("placeholder") == "2"
    student.ask({"mode": "practice", "policy": "fifo", "versus": "aging", "set": "bits=3"})
    assert student.text("#prompt") == "Read page 7: hit or fault?"


def test_the_answer_never_disagrees_with_the_form(student):
    student.ask({"policy": "fifo", "refs": TEXTBOOK})
    assert student.script("""
        const menu = document.querySelector("[name=policy]");
        menu.value = "lru";
        menu.dispatchEvent(new Event("change", { bubbles: true }));
        return [answer.inert, totals.textContent];""") == [True, ""]
    student.wait()
    assert student.text("#totals").startswith("12 faults") and student.link()["policy"] == "lru"
    student.put("frames", "x")
    student.wait()
    assert not student.find("#answer").is_displayed()
    assert student.copied("#copy-link") == student.driver.current_url
    assert "not 'x'" in student.text("#error")
    student.put("frames", "4")
    student.wait()
    assert student.text("#totals").startswith("8 faults") and student.text("#error") == ""


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
@pytest.mark.parametrize("key, name", [("bits", "Bits in a counter"), ("memory-ns", "Memory time")])
def test_an_error_is_in_view_at_its_field(student, size, key, name):
    with student.window(size):
        student.open(f"policy=aging&set={key}=99999999")
        field, error = student.field(f"set {key}").rect, student.find("#error").rect
        assert student.sees("#error") and student.sees("[aria-invalid]")
        assert 0 <= error["y"] - field["y"] - field["height"] < 40
        assert student.text("#error").startswith(name)


def test_options_have_plain_names_and_rare_ones_are_folded_away(student):
    named = re.findall(r'^  "?([a-z-]+)"?: "[A-Z]', (ROOT / "tools/web/names.js").read_text(), re.M)
    keys = {key for name in policies.names()
            for key, setting in policies.describe(name).settings.items() if setting.group != "boot"}
    assert keys - {"audit-merges", "audit-store"} == set(named)
    student.open("policy=aging&set=disk-us=5")
    assert student.sees("[name='set bits']") and not student.sees("[name='set disk-us']")
    assert "(in use: Disk time, in µs)" in student.text(".folds")


def test_the_starts_box_shows_its_headings_and_the_answer_what_was_read(student):
    student.open("policy=wsclock&refs=1")
    student.find("summary").click()
    student.put("start", "Page,Frame,Last ref.,Ref bit\n7,4,90,1\n3,2,70,0")
    student.wait()
    assert "loaded, last use, R, M and count" in student.text("details")
    assert student.table("#start-read") == [["frame", "page", "last use", "R", "M"],
                                            ["4", "7", "90", "1", "0"], ["2", "3", "70", "0", "0"]]
    assert "The hand starts at frame 4. The time starts at 90." in student.text("#start-read")


@pytest.mark.parametrize("size, question", [
    (PHONE, "policy=clock"), (PROJECTOR, "policy=aging&explain=1"),
    *((size, question) for size in (PROJECTOR, PHONE) for question in (
        "policy=fifo&versus=fifo&versus-frames=4", "policy=lru&frames=4&refs=(1..9)+x+9"))])
def test_the_steps_table_and_its_reason_are_in_view_together(student, size, question):
    with student.window(size):
        student.open(question)
        for keys in "", HOME + "nnnnn", "nnnn":
            student.press(keys)
            if size == PROJECTOR or "explain" not in question and "versus" not in question:
                assert student.sees("#table table:has(.current)") and student.sees("#stories")
            assert student.sees("#headline")
        assert "because" in student.text("#stories")


def test_a_larger_window_is_put_to_use(student):
    def share_and_height():
        student.open()
        table = student.find("#table table").rect
        return table["width"] / student.script("return innerWidth"), table["height"]

    _, height = share_and_height()
    with student.window(LARGE):
        share, greater = share_and_height()
        assert share > 0.6 and greater > 1.4 * height and student.sees("#totals")


def test_soft_faults_and_the_machines_own_addresses_are_explained(student):
    student.ask({"policy": "lru", "page-size": 256, "refs": "0x1a4 0x230 0x1a8"})
    assert "1 soft fault" in student.text("#more-totals")
    assert "A soft fault counts as a hit" in student.text("#all-totals")
    assert not student.find("#walk").is_displayed()
    student.click("#show-walk")
    assert "differ from those in your question" in student.text("#walk")
    assert student.text("#answer").count("physical address") == 1


def test_copy_table_gives_one_whole_table(student):
    string = f"1w {TEXTBOOK} | {TEXTBOOK}"
    student.ask({"policy": "nru", "refs": string})
    rows = student.table()
    assert len(student.driver.find_elements("css selector", "#table table")) > 1
    student.press(HOME)

    def cells(text, bar):
        return [[cell.strip() for cell in re.split(rf"(?<!\\){bar}", line.removesuffix(r"\\"))]
                for line in text.splitlines() if re.search(bar, line) and line[0] not in "*wS-"]

    def the_commands(style):
        return output_of("sim", "--policy=nru", f"--table={style}", string)

    assert cells(student.copied("#copy-markdown"), r"\|") == cells(the_commands("markdown"), r"\|")
    latex, blocks = student.copied("#copy-latex"), cells(the_commands("latex"), "&")
    assert latex.startswith(r"\begin{tabular}{l|" + "c" * 42 + "}") and latex.count("begin") == 1
    assert cells(latex, "&") == [[row[0], *(cell for other in blocks if other[0] == row[0]
                                            for cell in other[1:])] for row in blocks[:len(rows)]]
    rich = student.copied("#copy-rich-text", "text/html")
    assert rich.count("<table") == 1
    assert [[re.sub("<.*?>", "", cell) for cell in re.findall("<td.*?>(.*?)</td>", row)]
            for row in re.findall("<tr.*?</tr>", rich)] == rows


def test_printing_shows_every_step_and_every_reason(student):
    student.ask({"policy": "aging", "explain": 1, "refs": TEXTBOOK})
    whole = student.table()
    student.press(HOME)
    pdf = base64.b64decode(student.driver.execute_cdp_cmd("Page.printToPDF", {})["data"])
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) > 1 and student.table("#paper") == whole
    student.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    try:
        student.await_text("#totals", "10 faults")
        assert student.text("#paper").count("because") == sum(map(bool, whole[-1][1:]))
        assert not student.find("#table").is_displayed()
        assert all(block.rect["width"] < 180 / 25.4 * 96  # the millimetres across A4's margins
                   for block in student.driver.find_elements("css selector", "#paper table"))
    finally:
        student.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


def test_a_link_and_a_reload_keep_the_step_and_what_is_shown(student):
    student.open(f"policy=aging&versus=fifo&refs={BELADY}")
    for box in "#explain", "#show-walk":
        student.click(box)
    student.press(HOME + RIGHT * 5)
    shown, link = student.text("#answer"), student.copied("#copy-link")
    assert student.text("#headline") == "The timer ticks." and student.link()["step"] == "4.1"
    student.reload()
    assert student.text("#answer") == shown
    student.open(link.partition("#")[2])
    assert student.text("#answer") == shown and student.find("#show-walk").is_selected()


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


def test_nothing_is_wider_than_a_phone(student):
    with student.window(PHONE):
        for question in (f"policy=aging&versus=clock&explain=1&walk=1&refs=1w {TEXTBOOK}",
                         "mode=practice&policy=aging&start=1+2+3&refs=4", "mode=terminal"):
            student.open(question)
            student.press(f"f{ENTER}")  # in Practice, this chooses a victim
            assert student.script("""
                document.querySelectorAll("details").forEach((each) => { each.open = true; });
                return [...document.querySelectorAll("html, .textbook, .rows, #side")]
                  .filter((box) => box.scrollWidth > box.clientWidth + 1)
                  .map((box) => box.outerHTML.slice(0, 200)).concat(innerWidth);""") == [PHONE[0]]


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
        assert student.field("policy").text.split() == ["clock", "mine"]
        assert student.table()[-1] == ["victim", "", "", "", "2", "4"]
        assert "because it is in <img src=x> frame 1" in student.text("#story")
        assert "choosing" in student.text("#notes")
        student.ask({"policy": "mine", "frames": 10, "refs": "1"})
        assert student.text("#error") == "Frames must be a whole number from 1 to 9 here, not '10'."
        for trouble, message in ("panic", "Kernel panic: policy mine"), ("overflow", "overflow"):
            student.ask({"policy": "mine", "set": f"trouble={trouble}", "refs": "1 2 3 4"})
            assert message in student.text("#error")

        student.begin({"policy": "mine", "set": "trouble=hang", "refs": "1 2 3 4"})
        student.await_text("#strings", "The kernel is running")
        student.find("#stop").click()
        student.await_text("#strings", "Stopped.")
        student.ask({"refs": "1"})
        assert student.text("#totals").startswith("1 fault in 1 reference")
