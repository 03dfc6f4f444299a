"""Boots the kernel once, serves it until it stops, and returns its lines of results."""

from __future__ import annotations

import contextlib
import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from launcher.errors import TimedOut, ToolError, UsageError
from launcher.guest import disk_ways, images, last_words, link, qemu
from launcher.guest.link import Sink, Stream
from launcher.guest.meter import Meter
from launcher.guest.monitor import Monitor
from launcher.guest.swap_disk import SwapDisk
from launcher.host import build, cores, limits, tree, waiting
from launcher.output import progress, writing
from launcher.runs import call_names

FIRMWARE = "build/firmware.bin"
ZEROS = "opt/faultline/zeros"  # for drivers/zeroing.c
MIB = 1 << 20
KERNEL_MIB = 64  # for page tables, stacks and the swap table; what is not touched costs nothing
MOST_MIB = 1000  # the kernel maps all memory into its quarter of the address space
MOST_COMMAND_LINE = 120_000  # a host takes no longer argument
LAST_WORDS_SECONDS = 2
HANG_UP = b"\xff"  # tells kernel/linux/typing.c that nothing more will be typed


class Boot(NamedTuple):
    kernel: Path
    frames: int
    settings: list[str]  # name=value
    command: list[str]  # the first program's path in the guest, and its arguments
    files: Mapping[str, Path]  # by their names in the guest
    swap: SwapDisk = SwapDisk()
    pool_bytes: int = 0  # that each process needs for a pool of its own
    most_watch: int = 0  # see Meter
    few_requests: bool = False  # to the disk

    @property
    def is_modelled(self) -> bool:
        """Whether time is the virtual clock's."""
        return "virtual-clock=1" in self.settings


class Deadline:
    def __init__(self, seconds: float | None) -> None:
        self.end = None if seconds is None else time.monotonic() + seconds

    def wait_for(self, *descriptors: int, at_most: float | None = None) -> list[int]:
        """Those that can be read: none, if `at_most` seconds pass first. Raises TimeoutError."""
        left = None if self.end is None else self.end - time.monotonic()
        if at_most is not None and (left is None or at_most < left):
            return waiting.until_ready(descriptors, seconds=at_most)
        ready = waiting.until_ready(descriptors, seconds=left) if left is None or left > 0 else []
        if not ready:
            raise TimeoutError
        return ready


class Abandoned(Exception):
    """From a debugger's Deadline: the debugger has gone."""


class Unfinished(ToolError):
    """The machine stopped with neither a result nor a panic."""


# It may take charge of a machine that is about to start, and return the deadline to serve it by.
debugger: Callable[[qemu.Qemu, Boot], Deadline | None] | None = None


class Host(NamedTuple):
    """Where the guest's streams go. What has no sink is dropped."""

    sinks: Mapping[Stream, Sink] = {}
    read_input: Callable[[int, Deadline], bytes] = lambda size, deadline: b""
    show_console: Sink | None = None  # with this, our standard input is typed at the console
    read_rules: link.Source = lambda size: b""  # for profile=1


def escaped(word: str) -> str:
    """For kernel/main.c."""
    return "".join(chr(byte) if 32 < byte < 127 and byte != ord("%") else f"%{byte:02x}"
                   for byte in os.fsencode(word) or b"\0")


def spare_mib(boot: Boot, needed_mib: int) -> int:
    """For many processes, with their page tables and pools, as far as the kernel and host allow."""
    pools = boot.pool_bytes * tree.constant("kernel/process.h", "MOST_PROCESSES") // MIB
    most = min(MOST_MIB, limits.largest_address_space() // MIB // 4)
    return max(0, min(KERNEL_MIB + pools, most - needed_mib))


def add_kernel(machine: qemu.Qemu, boot: Boot) -> None:
    # In real time, a disk that works beside the CPU lets other processes run. One in memory cannot.
    is_instant = boot.swap.is_plain() and (boot.is_modelled or machine.way.in_memory)
    line = " ".join([f"frames={boot.frames}", *boot.settings, *["instant-disk=1"] * is_instant,
                     "--", *map(escaped, boot.command)])
    if len(line) > MOST_COMMAND_LINE:
        raise UsageError(f"the program's arguments are too long: {MOST_COMMAND_LINE:,} bytes fit")
    archive = machine.scratch_file()
    images.write_archive(archive, boot.files)
    # A frame also has entries in the frame table, the reverse map and the tables of extensions.
    mib = KERNEL_MIB + (boot.frames * (images.PAGE + 256) + archive.tell()) // MIB
    if mib > MOST_MIB:
        raise UsageError(f"{boot.frames:,} frames and {archive.tell() // MIB} MiB of files need "
                         f"{mib:,} MiB, and the kernel can use {MOST_MIB:,}: lower --frames")
    mib += spare_mib(boot, mib)
    archive.seek(0)
    machine.arguments += ["-m", str(mib), "-bios", machine.copy_of(*build.make(FIRMWARE)),
                          "-kernel", machine.path_to_linked(boot.kernel),
                          "-initrd", machine.path_of(archive), "-append", line]
    machine.arguments += ["-fw_cfg", f"name={ZEROS},file={machine.path_to_bytes(bytes(MIB // 8))}"]
    if boot.is_modelled:
        machine.arguments += qemu.COUNT_INSTRUCTIONS
    boot.swap.attach(machine)


class Session:
    """Our side of one running machine."""

    def __init__(self, machine: qemu.Qemu, host: Host, meter: Meter | None = None) -> None:
        self.host, self.meter = host, meter
        self.pin: cores.Pin | None = None
        self.console, self.bell = machine.port("-serial"), machine.port("-serial")
        self.monitor = Monitor(machine)
        self.letters = machine.disk_file()
        link.write_disk(self.letters)
        path = machine.path_of(self.letters)
        machine.arguments += ["-drive", f"{machine.drive},if=ide,index=2,file={path}"]
        self.transcript, self.results = bytearray(), bytearray()
        self.sinks: dict[Stream, Sink] = {Stream.PRINTF: writing.writer(2), **host.sinks,
                                          Stream.RESULTS: self.results.extend}
        if meter:
            self.sinks[Stream.PROGRESS] = meter.take
        self.typing = host.show_console is not None

    def result_lines(self) -> list[str]:
        return self.results.decode(errors="replace").split("\n")[:-1]

    def type_input(self) -> None:
        typed = os.read(0, 1024)
        self.typing = bool(typed)
        qemu.send(self.console, typed.replace(HANG_UP, b"?") or HANG_UP)

    def read_input(self, size: int, deadline: Deadline) -> bytes:
        is_typed = self.meter and os.isatty(0)
        if is_typed:
            progress.erase()
        data = self.host.read_input(size, deadline)
        if self.meter and is_typed:
            self.meter.pause()
        return data

    def serve(self, deadline: Deadline) -> None:
        """Returns when QEMU has gone. Raises TimeoutError."""
        monitor = self.monitor.port.fileno()
        while True:
            # What is typed before the kernel has spoken might be lost.
            keyboard = [0] if self.typing and self.transcript else []
            ready = deadline.wait_for(self.console.fileno(), self.bell.fileno(), monitor, *keyboard,
                                      at_most=self.pin.seconds_left() if self.pin else None)
            if self.pin:
                self.pin.look()
            if monitor in ready and self.monitor.listen():
                continue  # a full disk must be heard of before the panic that it causes
            if self.console.fileno() in ready:
                text = qemu.receive(self.console)
                if not text:
                    return
                self.transcript += text
                if self.host.show_console:
                    self.host.show_console(text.replace(b"\r", b""))
            elif 0 in ready:
                self.type_input()
            elif self.bell.fileno() in ready and qemu.receive(self.bell):
                link.answer(self.letters, self.sinks,
                            {Stream.STDIN: lambda size: self.read_input(size, deadline),
                             Stream.RULES: self.host.read_rules})
                qemu.send(self.bell, b"!")

    def interrupt(self) -> None:
        """Has the kernel say where it is, and stop."""
        self.monitor.ask("inject-nmi")
        with contextlib.suppress(TimeoutError):
            self.serve(Deadline(LAST_WORDS_SECONDS))


def failure(session: Session, machine: qemu.Qemu, kernel: Path) -> ToolError:
    if panic := last_words.find(session.transcript, "panic", kernel):
        return ToolError(f"kernel panic: {panic}")
    if session.monitor.has_reset:
        return ToolError(last_words.of_triple_fault(session.monitor.registers, kernel))
    complaint = machine.complaint()
    never_started = not (session.transcript or debugger) and machine.process.returncode == 1
    is_refusal = never_started and disk_ways.ABOUT_A_DISK.search(complaint)
    return (disk_ways.Refused if is_refusal else Unfinished)(
        f"QEMU stopped before the kernel had finished: {complaint or 'it gave no reason'}")


def run_once(boot: Boot, host: Host, timeout: float | None, way: disk_ways.Way) -> list[str]:
    meter = None
    if progress.is_wanted() and not (host.show_console or debugger):
        meter = Meter(boot.is_modelled, boot.most_watch)
        boot = boot._replace(settings=[*boot.settings, "progress=1"])
    with qemu.Qemu(way) as machine:
        machine.callback(progress.withdraw)
        add_kernel(machine, boot)
        session = Session(machine, host, meter)
        debugged = debugger(machine, boot) if debugger else None
        if not debugged:
            session.monitor.start_machine()
        machine.start()
        session.pin = cores.pin(machine.process.pid)
        try:
            session.serve(debugged or Deadline(timeout))
        except Abandoned:
            machine.process.kill()
        except TimeoutError:
            session.interrupt()
            report = last_words.find(session.transcript, "stopped", boot.kernel)
            where = last_words.in_brief(report or "the kernel had not started")
            lacks = call_names.unsupported(session.result_lines())
            raise TimedOut("; ".join([f"timed out after {timeout:g} s: {where}", *lacks])) from None
        lines = session.result_lines()
        if not (lines and lines[-1].startswith("exit\t")):
            raise failure(session, machine, boot.kernel)
    return lines


def run(boot: Boot, host: Host, timeout: float | None = None) -> list[str]:
    """The lines that kernel/instruments/ prints. A panic or a time-out is raised."""
    if debugger:  # which cannot start twice
        return run_once(boot, host, timeout, disk_ways.THREADS)
    return disk_ways.by_the_fastest(boot.swap.size, lambda way: run_once(boot, host, timeout, way),
                                    boot.few_requests)
