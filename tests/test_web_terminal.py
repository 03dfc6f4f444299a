"""The web page's terminal."""

import re

import pytest

from browser_support import ENTER, LEFT, PHONE, RIGHT, TAB
from support import BELADY


def run(student, keys, until):
    student.press(keys + ENTER)
    student.await_text("#screen", until)


def test_it_runs_programs_and_can_be_interrupted(student):
    student.open("mode=terminal&policy=aging&frames=16")
    student.await_text("#screen", "policy aging, 16 frames")
    assert "may differ" in student.text("#caveat") and "sieve" in student.text("#left-out")
    run(student, f"time sort 32{ENTER}refs {BELADY}{ENTER}worker 8 999999 | hello", "Hello, world!")
    assert int(re.search(r"all correct\n(\d+) faults", student.text("#screen"))[1]) > 32
    assert "frames 3, references 12" in student.text("#screen")
    student.press_with_control("c")
    student.await_text("#screen", "ended by signal 2")
    run(student, "vmstat", "- references")
    run(student, "help", "quicksorts")
    run(student, "sort --help", "usage: sort [SIZE]")


def test_back_another_screen_or_a_refusal_does_not_end_it(student):
    def is_the_same_shell(word):
        run(student, f"echo {word} | cat kept", f"$ echo {word} | cat kept\nstill here")

    student.open("policy=fifo&refs=1")
    student.click("#terminal-mode")
    run(student, "echo still here > kept", "kept\nfaultline$")
    student.click("#practice-mode")
    student.click("#terminal-mode")
    is_the_same_shell("screens")  # and the keyboard works with no click
    student.driver.back()
    student.await_text("#prompt", "hit or fault")
    student.driver.back()
    student.await_text("#shell", "Try help")
    is_the_same_shell("back")

    student.find("#shell summary").click()
    for name, text, message in ("frames", "7", "from 8 to"), ("set cluster", "999", "to 128"):
        student.put("frames", "64")
        student.put(name, text + ENTER)
        student.await_text("#shell-error", message)
        assert student.field(name).get_attribute("aria-invalid") and student.sees("#shell-error")
        student.find("#screen").click()
        is_the_same_shell(text)
    student.driver.back()
    student.begin({"mode": "terminal", "frames": 32})
    assert "still runs as it was booted" in student.text("#unbooted")
    is_the_same_shell("link")
    student.click("#shell [type=submit]")
    student.await_text("#screen", "32 frames")
    assert not student.find("#unbooted").is_displayed()


def test_one_that_has_ended_looks_so(student):
    student.open("mode=terminal")
    student.press(f"exit{ENTER}")
    student.await_text("#ended", "The shell has ended.")
    student.click("#string-mode")
    student.click("#terminal-mode")
    assert student.sees("#ended") and not student.find("#key-ctrl-c").is_enabled()
    assert float(student.find("#screen").value_of_css_property("opacity")) < 1
    student.click("#shell [type=submit]")
    assert student.text("#ended") == ""
    student.press(TAB)
    assert not student.script("return document.activeElement.closest('#screen')")
    student.find("#stop-shell").click()
    student.await_text("#ended", "Stopped.")


def test_left_right_and_paste(student):
    student.open("mode=terminal")
    run(student, f"hello wold{LEFT * 3}{RIGHT}r", "$ hello world\nHello, world!")
    student.allow_clipboard()
    student.driver.execute_async_script(
        "navigator.clipboard.writeText('hello one\\r\\nhello two\\n').then(arguments[0])")
    student.press_with_control("v")
    student.await_text("#screen", "Hello, one!\nfaultline$ hello two\nHello, two!")


def test_a_phone_has_ctrl_c_and_can_edit_a_line_that_wraps(student):
    with student.window(PHONE):
        student.open("mode=terminal")
        run(student, "worker 8 999999 | hello", "Hello, world!")
        assert student.sees("#key-ctrl-c")
        student.find("#key-ctrl-c").click()
        student.await_text("#screen", "signal 2")
        run(student, f"echo {'a' * 50}{LEFT * 50}b", "\nbaaa")
        assert f"$ echo b{'a' * 50}b{'a' * 50}f" in student.text("#screen").replace("\n", "")


@pytest.mark.parametrize("question, message", [
    ({"policy": "opt"}, "must know the future"), ({"policy": "sieve"}, "after one instruction"),
    ({"set": "ref-on-load=0"}, "after one instruction"), ({"set": "check=1"}, "itself: 1 needs"),
    ({"frames": 7}, "from 8 to"), ({"set": "allocation=pff"}, "needs Replacement is: local"),
], ids=str)
def test_it_refuses_what_cannot_be_right(student, question, message):
    student.open("mode=terminal&" + "&".join(f"{key}={value}" for key, value in question.items()))
    assert message in student.text("#shell-error")
