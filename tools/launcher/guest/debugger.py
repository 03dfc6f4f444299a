"""Holds a machine at its first instruction, and gives it to gdb.

QEMU's stub listens in a folder that only this user can enter. The launcher goes on serving the
kernel's link, and gdb has the terminal.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import socket
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from launcher.errors import Failure
from launcher.guest import kernel, machine, qemu
from launcher.host import scratch, tree
from launcher.options.policies import Policy
from launcher.output import terminal

EDITOR_SCRIPT = "build/attach.gdb"  # .vscode/launch.json names it
SCRIPT = """\
python
import os, pickle, sys
sys.path[:0] = map(os.fsdecode, {folders!a})
from faultline_gdb import attach
attach.start(pickle.loads({target!a}))
end
"""


class Target(NamedTuple):
    """What the extension in tools/gdb/ is told. Its paths are plain, like scratch.plain_place."""

    stub: str
    kernel: str
    program: bytes  # the first, by its name in the guest
    files: dict[bytes, str]  # the host's path for each of the guest's files
    policy: Policy
    names: dict[str, str] | None  # of a string's pages, by number; None for a program


class Gdb(NamedTuple):
    command: list[str]
    stdin: int
    stdout: int


class Left(Failure):
    """The user left gdb before the run had finished. That is no error, unless gdb says so."""

    def __init__(self, status: int) -> None:
        super().__init__()
        self.status = status if status >= 0 else 128 - status


class UntilClosed(machine.Deadline):
    """Lasts as long as somebody holds the other end of a pipe."""

    def __init__(self, pipe: int) -> None:
        super().__init__(None)
        self.pipe, self.closed = pipe, False

    def wait_for(self, *descriptors: int, at_most: float | None = None) -> list[int]:
        ready = super().wait_for(self.pipe, *descriptors, at_most=at_most)
        if ready == [self.pipe]:
            self.closed = True
            raise machine.Abandoned
        return ready


def open_stub(emulator: qemu.Qemu, path: Path) -> None:
    """It listens at once, so gdb may connect before QEMU is ready."""
    listener = emulator.enter_context(socket.socket(socket.AF_UNIX))
    listener.bind(str(path))
    listener.listen()
    emulator.hand_over(listener, "-gdb", ",server=on,wait=off")


def linked(link: Path, file: Path) -> str:
    """gdb's Python cannot pass on a path whose letters are not those of the locale."""
    link.symlink_to(file.resolve())
    return str(link)


def was_killed(error: machine.Unfinished) -> bool:
    return "Terminated via GDBstub" in str(error)


@contextlib.contextmanager
def running(gdb: Gdb, script: Path) -> Iterator[machine.Deadline]:
    """Starts gdb. However the run ends, the user may go on looking until they leave it."""
    ours, theirs = os.pipe()
    deadline = UntilClosed(ours)
    usual = signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is gdb's
    command = [gdb.command[0], "-quiet", "-x", str(script), *gdb.command[1:]]
    with terminal.restoring(gdb.stdin):  # a killed gdb cannot
        process = subprocess.Popen(command, stdin=gdb.stdin, stdout=gdb.stdout, pass_fds=[theirs],
                                   preexec_fn=qemu.die_with_parent())
        os.close(theirs)
        try:
            yield deadline
            process.wait()
        except Failure as error:
            status = process.wait()
            if isinstance(error, machine.Unfinished) and (deadline.closed or was_killed(error)):
                raise Left(status) from None
            raise
        finally:
            process.kill()  # asked nicely, it would try to end a QEMU that has gone, and dump core
            process.wait()
            os.close(ours)
            signal.signal(signal.SIGINT, usual)


@contextlib.contextmanager
def waiting(script: Path) -> Iterator[machine.Deadline]:
    """Offers the script to a debugger that the user starts. An editor finds the latest offer."""
    offer, text = tree.workspace() / EDITOR_SCRIPT, script.read_text()
    try:
        offer.write_text(text)
        terminal.tell("waiting for a debugger; Ctrl-C gives up. Press F5 in VS Code, or run\n"
                      f"  gdb -x {script}")
        yield machine.Deadline(None)
    except machine.Unfinished as error:
        raise Left(0) if was_killed(error) else error from None
    finally:
        with contextlib.suppress(FileNotFoundError):
            if offer.read_text() == text:
                offer.unlink()


def stop_next_run(gdb: Gdb | None, policy: Policy, names: dict[str, str] | None = None) -> None:
    """Has the next boot of `policy`'s kernel start under `gdb`, or with None, wait for one."""

    def take_charge(emulator: qemu.Qemu, boot: machine.Boot) -> machine.Deadline | None:
        if boot.kernel.stem != policy.name:
            return None  # it only records the future
        folder = emulator.enter_context(scratch.folder(scratch.plain_place()))
        stub, script = folder / "stub", folder / "attach.gdb"
        files = {os.fsencode(name): linked(folder / f"file-{number}", path)
                 for number, (name, path) in enumerate(boot.files.items())}
        target = Target(str(stub), linked(folder / "kernel", boot.kernel),
                        os.fsencode(boot.command[0][1:]), files, policy, names)
        folders = [bytes(tree.SOURCE / name) for name in ("tools/gdb", "tools")]
        script.write_text(SCRIPT.format(folders=folders, target=pickle.dumps(target, protocol=4)))
        open_stub(emulator, stub)
        return emulator.enter_context(running(gdb, script) if gdb else waiting(script))

    machine.debugger, kernel.debugged = take_charge, policy.name
