"""The web page's Practice."""

import pytest

from browser_support import END, ENTER, PHONE, PROJECTOR, TAB
from policy_support import random_string
from support import BELADY, json_of

# Chooses each page in turn as the victim of each step. Its links are of one question, so no kernel
# has to boot again.
TRY_EVERY_VICTIM = """
    const [question, trials, done] = arguments;
    async function verdictOn(answers) {
      const keys = new URLSearchParams({...question, answers, step: answers.split(".").length});
      history.replaceState(null, "", `#${keys}`);
      dispatchEvent(new Event("hashchange"));
      while (!document.body.dataset.ready) await new Promise((next) => setTimeout(next));
      return document.getElementById("prompt").textContent;
    }
    (async () => {
      const verdicts = [];
      for (const answers of trials) verdicts.push(await verdictOn(answers));
      done(verdicts);
    })();"""


def right_answers(steps):
    return ["h" if not step["fault"] else str(step["frame"]) if step["victim"] else "f"
            for step in steps]


def choose_victim(student, page):
    student.find("#say-fault").click()
    next(button for button in student.driver.find_elements("css selector", "#victims button")
         if button.text == page).click()
    return student.text("#prompt")


def test_it_asks_before_it_shows_marks_each_answer_and_ends_with_the_wrong_ones(student):
    string = "1 2 3 1 | 4 2 5"
    steps = json_of("sim", "--steps", "--policy=lru", string)["steps"]
    student.open(f"mode=practice&policy=lru&refs={string}")
    answers = [("f", "Right"), ("h", "No: it is a fault, with no victim"), ("f", "Right"),
               ("f" + ENTER, "No: it is a hit"), ("f" + TAB + ENTER, "Right"),
               ("f" + ENTER, "It is a fault, but page 1 stays: the victim is page 3"),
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
    student.press(ENTER)
    assert student.text("#prompt") == "You had 4 of 7 right."
    assert [line.split(".")[0] for line in student.text("#reason").splitlines()] == [
        "Step 2", "Step 4", "Step 6"]
    assert student.text("#totals").startswith("6 faults in 7 references")
    student.click("#again")
    assert student.text("#prompt") == "Read page 1: hit or fault?"


# One that has no ties, and one for each way in which pages can be tied.
@pytest.mark.parametrize("policy", ["clock", "opt", "lfu", "aging", "nru", "random", "working-set"])
def test_it_accepts_exactly_the_tied_pages(student, policy):
    question = {"mode": "practice", "policy": policy, "refs": random_string(policy, 9, 24)}
    steps = json_of("sim", "--steps", "--policy", policy, question["refs"])["steps"]
    right = right_answers(steps)
    trials = {".".join([*right[:place], str(frame)]): page in [step["victim"], *step["tied"]]
              for place, step in enumerate(steps) if step["victim"]
              for frame, page in enumerate(steps[place - 1]["frames"])}
    student.ask(question)
    verdicts = student.driver.execute_async_script(TRY_EVERY_VICTIM, question, list(trials))
    assert [text.startswith("Right") for text in verdicts] == list(trials.values()) != []


@pytest.mark.parametrize("policy, step, page, kernels", [
    ("opt", 10, "2", "1"), ("mfu", 4, "2", "1"), ("nfu", 4, "3", "1")])
def test_a_tied_page_is_right_and_the_kernels_choice_is_named(student, policy, step, page, kernels):
    right = right_answers(json_of("sim", "--steps", "--policy", policy, BELADY)["steps"])
    student.ask({"mode": "practice", "policy": policy, "refs": BELADY,
                 "answers": ".".join(right[:step - 1])})
    assert choose_victim(student, page).startswith(
        f"Right: page {page} would do as well. The kernel took page {kernels}")
    assert f"tied, and page {kernels} was" in student.text("#reason")


def test_a_page_of_a_higher_class_is_wrong_though_chance_chose(student):
    student.ask({"mode": "practice", "policy": "nru", "refs": "1 2 3w | 3 4 | 5w 6w",
                 "answers": "f.f.f.h"})
    assert choose_victim(student, "3").startswith("It is a fault, but page 3 stays")


def test_a_double_click_or_a_held_key_is_one_action(student):
    student.ask({"mode": "practice", "policy": "fifo", "frames": 1, "refs": "1 2 3"})
    for button, prompt in [("#say-hit", "No: "), ("#go-on", "Read page 2: hit or"),
                           ("#say-fault", "Read page 2: which"), ("#victims button", "Right")]:
        student.pointer().double_click(student.find(button)).pause(0.6).perform()
        assert student.text("#prompt").startswith(prompt)
    for is_repeat in False, True, True:
        student.driver.execute_cdp_cmd("Input.dispatchKeyEvent", {
            "type": "keyDown", "key": "Enter", "text": "\r", "autoRepeat": is_repeat})
    assert student.text("#prompt") == "Read page 3: hit or fault?"


def test_it_goes_on_after_another_screen_or_a_reload(student):
    student.open(f"policy=lru&refs={BELADY}")
    student.click("#practice-mode")
    student.press(f"f{ENTER}h")
    shown = student.text("#answer")
    assert "lru with 3 frames" in shown and "No: " in shown
    student.click("#string-mode")
    student.choose("policy", "fifo")
    student.click("#terminal-mode")
    student.click("#practice-mode")
    assert student.text("#answer") == shown
    student.reload()
    assert student.text("#answer") == shown


def test_a_new_exercise_has_its_seed_in_the_link(student):
    student.ask({"mode": "practice", "policy": "nru", "start": "1 2", "refs": "3", "answers": "0"})
    student.click("form .new-exercise")
    string = student.field("refs").get_attribute("value")
    assert set(student.link()) == {"mode", "policy", "exercise"}
    assert student.text("#reason").startswith("This is step 1 of")
    student.reload()
    assert student.field("refs").get_attribute("value") == string
    student.click("#string-mode")
    assert student.link()["refs"] == string

    student.ask({"mode": "practice", "policy": "nru", "exercise": 7})  # a link that someone keeps
    assert student.field("refs").get_attribute("value") == "1 4 1 4 1 3 2 3w 2w 1 3 6w 5 4 2"
    student.choose("policy", "fifo")
    assert student.field("refs").get_attribute("value") == "1 4 1 4 1 3 2 3 2 1 3 6 5 4 2"


def test_the_question_has_a_starts_times(student):
    student.open("mode=practice&policy=wsclock&now=99&refs=1&start=page,loaded,last+use%0A7,40,90"
                 "%0A3,55,70")
    assert [row[1:4] for row in student.table("#start-read")] == [
        ["page", "loaded", "last use"], ["7", "40", "90"], ["3", "55", "70"]]
    assert "The time is 99." in student.text("#reason")
    assert all(map(student.sees, ["#start-table", "#frames", "#table", "#practice", ".about"]))


@pytest.mark.parametrize("size", [PROJECTOR, PHONE])
def test_the_question_gives_nothing_away(student, size):
    with student.window(size):
        student.open(f"mode=practice&policy=opt&explain=1&answers=f.f.f&refs={BELADY}")
        assert student.sees("#outcomes") and student.sees("#frames")
        shown = student.text("#answer")
        assert "next use" not in shown and "never" not in shown and "Copy" not in shown
        assert [row[4:] for row in student.table()[-2:]] == [["?", *[""] * 8], [""] * 9]
        student.driver.execute_cdp_cmd("Page.printToPDF", {})
        assert student.table("#paper")[-1] == ["victim", *[""] * 12]
