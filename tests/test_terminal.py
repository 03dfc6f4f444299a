"""Programs and the shell on a terminal, which these tests play."""

import fcntl
import os
import select
import subprocess
import termios

import pytest

from support import ROOT, built, faultline

PROMPT = "faultline$ "


class Terminal:
    def __init__(self, *words):
        self.port, theirs = os.openpty()
        self.process = subprocess.Popen(
            [ROOT / "tools/faultline", *map(str, words)], stdin=theirs, stdout=theirs,
            stderr=theirs, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(theirs)
        self.unread = ""

    def until(self, text):
        """What is shown, up to the end of the next `text`."""
        while text not in self.unread:
            assert select.select([self.port], [], [], 120)[0], self.unread
            self.unread += os.read(self.port, 4096).decode().replace("\r", "")
        shown, _, self.unread = self.unread.partition(text)
        return shown + text

    def type(self, keys, until=PROMPT):
        os.write(self.port, keys.encode())
        return self.until(until)


@pytest.fixture
def start():
    started = []

    def on_terminal(*words):
        started.append(Terminal(*words))
        return started[-1]

    yield on_terminal
    for terminal in started:
        terminal.process.terminate()
        terminal.process.wait()
        os.close(terminal.port)


def test_a_line_shows_though_the_program_never_flushes(start):
    words = ["run", built("build/linux/troubles"), "talk", 1]
    assert "terminal: 1\n" in start(*words).until("counts may differ")
    piped = faultline(*words)
    assert piped.stdout == "" and "may differ" not in piped.stderr


def test_json_does_not_depend_on_a_terminal(start):
    words = ["run", "--json", built("build/linux/troubles"), "talk", 0]
    assert start(*words).until("}\n") == faultline(*words).stdout


def test_ctrl_c_ends_the_program_and_not_the_machine(start):
    shell = start("shell", "--frames", 32)
    shell.until(PROMPT)
    shell.type("worker 4 9999999 100 &\n")
    shell.type("together sequential 64 9999999 + hello\n", until="Hello, world!")
    assert "interrupted" in shell.type("\x03")
    shell.type("half a line", until="half a line")
    shell.type("\x03")
    listed = shell.type("ps\n")
    assert "worker" in listed and "cannot run" not in listed
    assert all("ended" in line for line in listed.splitlines() if "sequential" in line)
    os.write(shell.port, b"\x1c")
    assert shell.process.wait(120) == 130


def test_history(start):
    shell = start("shell")
    shell.until(PROMPT)
    for name in "one", "two":
        shell.type(f"hello {name}\n")
    assert "Hello, one!" in shell.type("\x1b[A\x1b[A\x1b[A\n")
    assert "Hello, twin!" in shell.type("\x1b[A\x1b[A\x1b[A\x1b[B\x1b[D\x7fin\n")
    assert "   4  hello twin\n" in shell.type("history\n")


def test_redirection():
    session = ("hello>'a b'\nhello you >> 'a b'\ncat < 'a b' | cat > /tmp/c\nrm 'a b'\n"
               "missing 2> /tmp/d\ncat /tmp/c /tmp/d\ncat < 'a b'\nhello >\nhello > /bin/x\n")
    done = faultline("run", "sh", input=session)
    assert "Hello, world!\nHello, you!\nsh: cannot run missing" in done.stdout
    for said in "open a b: no such file", "a file must follow", "open /bin/x: read-only":
        assert said in done.stderr
