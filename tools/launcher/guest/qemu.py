"""Starts QEMU so that nothing is left behind, however the command ends.

On Linux, its disks and ports are open files that have no names. So there is nothing to delete, runs
cannot collide, and no user's path, with its commas and spaces, ever reaches QEMU's option parser.
"""

from __future__ import annotations

import contextlib
import os
import shlex
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import IO

from launcher.guest import disk_ways
from launcher.host import limits, packages, scratch

# Left alone, QEMU reserves 1 GiB for translated code, and glibc 64 MiB for each of its threads.
MACHINE = ["-nodefaults", "-no-user-config", "-display", "none", "-no-reboot",
           "-accel", "tcg,tb-size=32", "-machine", "pc,acpi=off,smm=off,vmport=off",
           "-device", "isa-debug-exit,iobase=0xf4"]
# With a heap of large pages, QEMU takes fewer page faults on the host, and starts 10 ms sooner.
ENVIRONMENT = {"MALLOC_ARENA_MAX": "1",
               "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=0x800000"}
EXIT_SECONDS = 5  # from closing its ports to being gone
ENDED_FROM_OUTSIDE = "something on the host ended it"

# Each instruction is one nanosecond, and time leaps ahead while the CPU halts.
COUNT_INSTRUCTIONS = ["-icount", "shift=0,sleep=off"]

# Scratch data need not survive a crash, and an error should reach the guest, not pause it.
DRIVE = "format=raw,cache.no-flush=on,rerror=report,werror=report"


def die_with_parent() -> Callable[[], object] | None:
    """What a child calls so that, on Linux, not even `kill -9` of the command leaves it running."""
    if sys.platform != "linux":
        return None
    import ctypes

    prctl, set_death_signal = ctypes.CDLL(None).prctl, 1
    return lambda: prctl(set_death_signal, signal.SIGKILL)


def receive(port: socket.socket) -> bytes:
    """Empty once QEMU has gone."""
    with contextlib.suppress(ConnectionError):
        return port.recv(1 << 16)
    return b""


def send(port: socket.socket, data: bytes) -> None:
    with contextlib.suppress(ConnectionError):
        port.sendall(data)


class Qemu(contextlib.ExitStack):
    """Add arguments, files and ports, then start it. Leaving the `with` ends it."""

    def __init__(self, way: disk_ways.Way = disk_ways.THREADS) -> None:
        super().__init__()
        self.arguments = [packages.find_qemu(), *MACHINE]
        self.way, self.drive = way, DRIVE + way.options
        self.inherited: list[int] = []
        self.far_ends: list[socket.socket] = []
        # On macOS all who open /dev/fd/N share one offset, and a bare chroot has no such folder.
        self.needs_names = sys.platform != "linux" or not os.path.isdir("/dev/fd")
        self.place = self.enter_context(
            scratch.using(scratch.plain_place() if self.needs_names else None))
        self.complaints = self.scratch_file()

    def scratch_file(self) -> IO[bytes]:
        create: Callable[..., IO[bytes]] = tempfile.TemporaryFile
        if self.needs_names:
            create = tempfile.NamedTemporaryFile
        return self.enter_context(create(prefix=scratch.PREFIX, dir=self.place))

    def disk_file(self) -> IO[bytes]:
        """For a -drive that has the options `self.drive`."""
        if self.way.in_memory:
            return self.enter_context(open(disk_ways.memory_file(), "w+b"))
        return self.scratch_file()

    def path_of(self, scratch_file: IO[bytes]) -> str:
        if isinstance(scratch_file.name, str):
            return scratch_file.name
        self.inherited.append(scratch_file.fileno())
        return f"/dev/fd/{scratch_file.fileno()}"

    def path_to_bytes(self, contents: bytes) -> str:
        file = self.scratch_file()
        file.write(contents)
        file.seek(0)
        return self.path_of(file)

    def copy_of(self, file: Path) -> str:
        """The path of a scratch copy."""
        return self.path_to_bytes(file.read_bytes())

    def path_to_linked(self, file: Path) -> str:
        """A linker makes a new file each time, so one that is open needs no copy."""
        if self.needs_names:
            return self.copy_of(file)
        return self.path_of(self.enter_context(open(os.open(file, os.O_RDONLY), "rb")))

    def port(self, option: str) -> socket.socket:
        """Our end of a new -serial, -monitor or -qmp."""
        ours, theirs = (self.enter_context(end) for end in socket.socketpair())
        self.hand_over(theirs, option)
        return ours

    def hand_over(self, theirs: socket.socket, option: str, how: str = "") -> None:
        """Makes a socket QEMU's alone, once it starts. `how` is more of -chardev's options."""
        name = f"port{theirs.fileno()}"
        self.arguments += ["-chardev", f"socket,id={name},fd={theirs.fileno()}{how}",
                           option, f"chardev:{name}"]
        self.inherited.append(theirs.fileno())
        self.far_ends.append(theirs)

    def start(self) -> None:
        extra = shlex.split(os.environ.get("FAULTLINE_QEMU_FLAGS", ""))
        # In a session of its own, it does not get the Ctrl-C that is meant for us or for gdb.
        self.process = subprocess.Popen(
            [*self.arguments, *extra], env={**ENVIRONMENT, **os.environ}, stdin=subprocess.DEVNULL,
            stdout=self.complaints, stderr=self.complaints, pass_fds=self.inherited,
            start_new_session=True, preexec_fn=die_with_parent())
        self.callback(self.process.wait)
        self.callback(self.process.kill)
        for end in self.far_ends:
            end.close()

    def complaint(self) -> str:
        """Why QEMU has ended. Empty if the guest ended it, or if it is still running."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(EXIT_SECONDS)
        self.complaints.seek(0)
        lines = [line for line in self.complaints.read().decode(errors="replace").splitlines()
                 if line and "icount sleep disabled" not in line]
        number = -(self.process.returncode or 0)
        if number > 0:
            lines.append(str(signal.strsignal(number)))
        if number in (signal.SIGKILL, signal.SIGXCPU) or "terminating on signal" in "".join(lines):
            lines = [f"{ENDED_FROM_OUTSIDE} ({lines[-1]})"]
        return limits.blamed("\n".join(lines)) if lines else ""
