"""Programs and the shell on a terminal, which these tests play."""

import contextlib
import fcntl
import os
import re
import select
import shutil
import subprocess
import termios

import pytest

from host_support import stand_ins
from launcher.guest import meter, programs
from launcher.output import board, progress
from support import BELADY, ROOT, built, faultline, json_of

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

    def rest(self):
        """All that is shown until the command has ended."""
        with contextlib.suppress(OSError):
            self.until("\0")
        return self.unread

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


FIGURES = r"[\d,]+ faults so far, modelled time [\d.,]+ \w+"
FOR_EVER = ["sequential", 12, 999_999_999]


def test_a_long_run_shows_its_progress_and_names_watch_once(start):
    run = start("run", "--policy", "lru", "--frames", 24, *FOR_EVER)
    shown = "".join(run.until("so far") for _ in range(4))
    assert re.search(f"\033\\[Kfaultline: {FIGURES}", shown)
    assert shown.count("watch") == 1 and "--set watch=12" in shown
    os.write(run.port, b"\x03")
    assert re.search(r"\033\[K$", run.rest())


@pytest.mark.parametrize("words, task", [
    (["run", "--frames", 8, *FOR_EVER], "faultline"),
    (["compare", "--policy", "lru", "--set", "watch=4", "--run", *FOR_EVER], "references"),
])
def test_progress_where_watch_would_not_help(start, words, task):
    run = start(*words)
    shown = run.until("so far") + run.until("so far")
    assert re.search(f"{task}: {FIGURES}", shown) and "--set watch" not in shown


def test_progress_keeps_clear_of_a_programs_output(start):
    run = start("run", "sh")
    run.until(PROMPT)
    run.type("sequential 12 999999999\n", until="so far")
    assert re.match(r".*\033\[K\033\[\?7h\0338", run.until("\0338"))  # the cursor is put back


def test_none_before_two_seconds_or_just_after_typing(monkeypatch):
    shown, now = [], [100]
    monkeypatch.setattr(progress, "show", shown.append)
    monkeypatch.setattr(meter.time, "monotonic", lambda: now[0])
    gauge = meter.Meter(False, 0)
    for now[0] in 101.9, 102.1:
        gauge.take(b"1\t0\t5\n7\t0\t3000000\n")
    gauge.pause()
    gauge.take(b"8\t0\t4000000\n")
    assert shown == ["faultline: 7 faults so far, real time 3 ms"]


def test_a_row_shows_as_it_comes_and_ctrl_c_keeps_it(start, tmp_path, monkeypatch):
    never_ends_in_4_frames = stand_ins(tmp_path / "bin", {"qemu-system-i386": f"""
        case "$*" in *"/sys/string 4"*) echo $$ >{tmp_path}/pid; exec sleep 999 ;; esac
        exec {shutil.which("qemu-system-i386")} "$@"
    """})
    (tmp_path / "tmp").mkdir()
    monkeypatch.setenv("PATH", never_ends_in_4_frames["PATH"])
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    run = start("curve", "--kernel", "--policy=fifo", "--frames=3-4", "--output",
                tmp_path / "tmp/curve.csv", BELADY)
    run.until("     3     9\n")
    while not (tmp_path / "pid").exists() or not (tmp_path / "pid").read_text():
        select.select([], [], [], 0.01)
    os.write(run.port, b"\x03")
    answer = run.rest().rpartition("stopped with 1 of 2 figures")[2]
    assert "Faults against frames" in answer and "\n     3     9\n" in answer
    assert run.process.wait() == 130 and not list((tmp_path / "tmp").iterdir())
    assert not os.path.exists(f"/proc/{int((tmp_path / 'pid').read_text())}")


def test_the_latest_rows_fit_on_any_screen():
    table, tasks = ["heading", "rule", *"abcdef"], ["one...", "two..."]
    assert board.fitted(table, tasks, 10) == [*table, *tasks]
    assert board.fitted(table, tasks, 7) == ["heading", "rule", "...", "e", "f", *tasks]
    assert [len(board.fitted(table, tasks, height)) for height in range(7)] == list(range(7))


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
    assert "Hello, twin!" in shell.type("\x1b[A\x1b[A\x1b[A\x1b[B\x1b[5~\x7fin\n")
    assert "   4  hello twin\n" in shell.type("history\n")


LEFT, RIGHT, HOME, END, DELETE = "\x1b[D", "\x1b[C", "\x1b[H", "\x1bOF", "\x1b[3~"


def as_seen(text):
    """A line, after its backspaces have moved the cursor."""
    cells, cursor = {}, 0
    for character in text:
        if character != "\b":
            cells[cursor] = character
        cursor += -1 if character == "\b" else 1
    return "".join(cells.values()).rstrip()


def test_a_line_can_be_edited_anywhere(start):
    shell = start("shell")
    shell.until(PROMPT)
    for keys, line in [
            (f"echo ac{LEFT}b", "echo abc"), (f"echo abxc{LEFT}\x7f{RIGHT * 3}d", "echo abcd"),
            (f"cho a{HOME}{LEFT}\x7fe{END}{DELETE}b", "echo ab"),
            (f"echo xyab{LEFT * 4}{DELETE * 2}", "echo ab"),
            (f"echo a long line{LEFT * 4}\x1b[A{LEFT}-", "echo a-b")]:
        echoed, output, _ = shell.type(f"{keys}\n").split("\n")
        assert (as_seen(echoed), output) == (line, line.removeprefix("echo "))


def test_help_tells_of_each_program_and_each_takes_help():
    names = programs.bundled(["user"])
    session = "".join(f"{name} --help\n" for name in names)
    listed, *answers, _ = faultline("run", "sh", input=f"help\n{session}").stdout.split(PROMPT)[1:]
    for name, answer in zip(names, answers, strict=True):
        purpose = re.search(rf"^  {name} +(\w.*)", listed, re.MULTILINE)[1]
        assert answer.startswith(f"usage: {name} ") and f"It {purpose}." in " ".join(answer.split())
    assert max(map(len, "".join([listed, *answers]).splitlines())) < 80
    assert faultline("run", names[0], "--help").stdout == answers[0]


def test_time_gives_the_faults_of_its_program_and_of_no_other():
    facts = json_of("run", "--frames", 32, "sh",
                    input="sort 8\nworker 8 9 &\ntime copies 2 sequential 40 2\nwait\n")
    timed = facts["processes"][3:]
    assert [each["name"] for each in timed] == ["together", "sequential", "sequential"]
    assert re.findall(r"(\d+) (?:faults|zero fills|page-ins|page-outs)", facts["stderr"]) == [
        str(sum(each[key] for each in timed))
        for key in ("faults", "zero_fills", "page_ins", "page_outs")]


def test_redirection():
    session = ("hello>'a b'\nhello you >> 'a b'\ncat < 'a b' | cat > /tmp/c\nrm 'a b'\n"
               "missing 2> /tmp/d\ncat /tmp/c /tmp/d\ncat < 'a b'\nhello >\nhello > /bin/x\n")
    done = faultline("run", "sh", input=session)
    assert "Hello, world!\nHello, you!\nsh: cannot run missing" in done.stdout
    for said in "open a b: no such file", "a file must follow", "open /bin/x: read-only":
        assert said in done.stderr
