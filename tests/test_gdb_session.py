"""Starting and leaving gdb: the terminal, the exit status, what is left behind, and editors."""

import contextlib
import json
import os
import pty
import select
import shutil
import signal
import subprocess
import tempfile
import termios
import time
from pathlib import Path

import pytest
from course import bench
from gdb_support import answers, batch
from host_support import stand_ins
from launcher.host import packages
from support import (ROOT, built, children_of, copy_tree, execute, faultline, make, output_of,
                     refusal_of)

COMMAND = str(ROOT / "tools/faultline")
ENDLESS = ["run", "--frames", "8", "matrix", "4096", "columns"]


@pytest.fixture
def scratch(monkeypatch):
    """The command's TMPDIR, short enough for a socket. It must be left empty."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        monkeypatch.setenv("TMPDIR", folder)
        yield Path(folder)
        assert not os.listdir(folder)


class Terminal:
    """The command, as a user at a terminal has it."""

    def __init__(self, *words):
        self.pid, self.keys = pty.fork()
        if not self.pid:
            os.execve(COMMAND, [COMMAND, "gdb", "-nx", *words], {**os.environ, "TERM": "dumb"})
        self.unread = ""

    def expect(self, text):
        end = time.monotonic() + 200
        while text not in self.unread:
            assert select.select([self.keys], [], [], end - time.monotonic())[0], self.unread
            self.unread += os.read(self.keys, 4096).decode(errors="replace")
        self.unread = self.unread.partition(text)[2]

    def type(self, text):
        os.write(self.keys, text.encode())

    def status(self):
        """The terminal must be left as it was found, echoing."""
        with contextlib.suppress(OSError):
            while text := os.read(self.keys, 4096):
                self.unread += text.decode(errors="replace")
        assert termios.tcgetattr(self.keys)[3] & termios.ECHO
        os.close(self.keys)
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


@pytest.mark.parametrize("leave, status", [(lambda terminal: terminal.type("quit\n"), 0),
                                           (lambda terminal: terminal.type("quit 7\n"), 7),
                                           (lambda terminal: os.kill(terminal.pid, 15), 143)])
def test_ctrl_c_is_gdbs_and_leaving_ends_everything(scratch, leave, status):
    terminal = Terminal("-ex", "break-evict", "-ex", "continue", "-ex", "delete", *ENDLESS)
    terminal.expect("(gdb) ")
    [stub] = scratch.glob("*/stub")
    assert stub.is_socket() and stub.parent.stat().st_mode & 0o77 == 0
    terminal.type("continue\n")
    terminal.expect("Continuing.")
    time.sleep(0.2)
    terminal.type("\x03")
    terminal.expect("SIGINT")
    terminal.expect("(gdb) ")
    terminal.type("frames\n")
    terminal.expect("frames taken")
    terminal.expect("(gdb) ")
    children = children_of(terminal.pid)
    leave(terminal)
    assert terminal.status() == status
    assert "internal-error" not in terminal.unread and "Traceback" not in terminal.unread
    assert len(children) == 2 and not any(Path("/proc", pid).exists() for pid in children)


def test_at_the_end_gdb_leaves_and_the_result_follows(scratch):
    terminal = Terminal("run", "crash", "null")
    terminal.expect("(gdb) ")
    terminal.type("continue\n")
    terminal.expect("exit status 139")
    assert terminal.status() == 139


def test_a_finished_run_prints_its_usual_result(tmp_path):
    folder = tmp_path / "a long name, with spaces: and a colon"
    folder.mkdir()
    done = faultline(*batch(["continue"]), "refs", "--file", "-", input="1 2 3 4",
                     env={**os.environ, "TMPDIR": str(folder)})
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith(output_of("refs", "1 2 3 4"))


def test_a_program_of_the_users_has_symbols_and_standard_input(tmp_path):
    program = tmp_path / 'my "own" shell, v2'
    output_of("run", "hello")
    program.write_bytes((ROOT / "build/user/sh").read_bytes())
    done = faultline(*batch(["tbreak main", "continue", "continue"]), "run", program,
                     input="hello there\n")
    assert "at user/sh.c:" in done.stdout and "Hello, there!" in done.stdout


@pytest.mark.parametrize("name", ["Übung".encode(), "Übung".encode("latin-1")])
def test_names_that_are_not_in_the_locale(name, tmp_path):
    folder = copy_tree(tmp_path / os.fsdecode(name))
    bench.lend_build(folder)
    program = shutil.copy(built("build/user/hello"), folder / os.fsdecode(name))
    done = faultline(*batch(["break-fault", "continue", "why", "delete", "break main", "continue"]),
                     "run", program, root=folder, env={**os.environ, "LC_ALL": "C"},
                     errors="replace")
    assert (done.returncode, done.stderr) == (0, "")
    assert "at user/hello.c:" in done.stdout and "error code" in done.stdout


def test_a_gdb_without_xml_is_named(tmp_path):
    (tmp_path / "no_xml.py").write_text(
        "gdb.execute = lambda line, real=gdb.execute, **how: "
        "(real(line, **how) or '').replace('--with-expat', '--without-expat')")
    script = f'exec {packages.require("gdb")} -ix {tmp_path}/no_xml.py "$@"'
    environment = stand_ins(tmp_path, dict.fromkeys(packages.need_for("gdb").names, script))
    assert "XML" in refusal_of("gdb", "refs", "1", status=125, env=environment)
    with waiting("refs", "1") as (_, attach):
        own = execute(tmp_path / "gdb", "-nx", "--batch", "-x", attach)
    assert own.returncode == 1 and "built without XML" in own.stdout


def test_a_panic_stops_in_gdb():
    stop, backtrace = answers(["break-fault", "continue", "set $pc = 0", "continue", "backtrace"],
                              "refs", "1", status=125)[3:]
    assert "The kernel has panicked" in stop
    assert "panic_in_trap" in backtrace and "faultline: kernel panic: " in backtrace


def test_make_gdb_takes_the_variables_of_make_run():
    done = make("gdb", "POLICY=lru", "FRAMES=2", "REFS=1 2 1 | 3", input="continue\n",
                start_new_session=True)
    assert done.returncode == 0 and "(gdb)" in done.stdout
    assert output_of("refs", "--policy", "lru", "--frames", "2", "1 2 1 | 3") in done.stdout


@pytest.mark.parametrize("words, message", [
    ([], "required: command"), (["sim", "1"], "invalid choice: 'sim'"),
    (["-ex", "run"], "required: command"), (["refs", "--frames", "0", "1"], "--frames"),
    (["--wait", "--batch", "refs", "1"], "--wait starts no gdb"),
    (["refs", "--timeout", "5", "1"], "--timeout"), (["run", "nothing"], "no program 'nothing'"),
])
def test_bad_usage(words, message):
    assert message in refusal_of("gdb", *words)


@contextlib.contextmanager
def waiting(*words):
    with subprocess.Popen([COMMAND, "gdb", "--wait", *words], text=True, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            script = next(line.split()[-1] for line in process.stderr if "gdb -x" in line)
            yield process, script
        finally:
            process.terminate()


def test_two_runs_wait_at_once_and_an_editor_finds_the_latest(scratch):
    [launch] = json.loads((ROOT / ".vscode/launch.json").read_text())["configurations"]
    [source] = [each["text"].replace("${workspaceFolder}", str(ROOT))
                for each in launch["customLaunchSetupCommands"]]
    gdb = [packages.require("gdb"), "-nx"]
    with waiting("refs", "a b") as (first, script), waiting("refs", "x y") as (second, _):
        asked = [f"-interpreter-exec console {json.dumps(source)}", "-break-insert page_fault",
                 f"-{launch['launchCompleteCommand']}", "-break-delete 1", "break-fault",
                 "-exec-continue", "-stack-list-frames", "-exec-continue", "-exec-continue"]
        editor = execute(*gdb, "--interpreter=mi", input="\n".join(asked) + "\n")
        assert "read of page x" in editor.stdout and 'file="user/replay.c"' in editor.stdout
        assert "2 faults" in second.stdout.read() and second.wait() == 0

        own = execute(*gdb, "--batch", "-x", script, "-ex", "break-fault", "-ex", "continue")
        assert "read of page a" in own.stdout and first.wait() == 0
    with waiting("refs", "1") as (third, _):
        third.send_signal(signal.SIGINT)
        assert third.wait() == 130
    assert not (ROOT / "build/attach.gdb").exists()
