"""Connects gdb to the machine, keeps the right program's symbols loaded, and sees the run out."""

from __future__ import annotations

import codecs
import contextlib
import locale

import gdb
import gdb.unwinder

from faultline_gdb import breaks, command, faults, kernel, printers, unwind, views, walk
from launcher.guest.debugger import Target

__all__ = ["start", "views", "walk"]  # importing those two defines their commands

SETTINGS = (
    "confirm off",
    "osabi none",
    "architecture i386",
    "remotetimeout 60",
    "remote query-attached-packet off",  # so that leaving gdb ends the machine
    "remote multiprocess-feature-packet off",  # with these two, gdb expects no answer to a kill
    "remote kill-packet off",
    "trust-readonly-sections on",  # code can be read from its file while its page is out
)


class Symbols:
    """All programs lie at the same addresses, so gdb can know only one at a time."""

    def __init__(self) -> None:
        self.path: str | None = None
        self.entry = 0  # by which gdb finds the symbols again

    def load(self, name: bytes) -> None:
        path = kernel.target.files.get(name)
        if path == self.path:
            return
        if self.entry:
            gdb.execute(f"remove-symbol-file -a {self.entry}", to_string=True)
        self.path, self.entry = path, entry_point(path) if path else 0
        if self.entry:
            gdb.execute(f"add-symbol-file {path}", to_string=True)

    def follow(self, event: gdb.StopEvent) -> None:
        with contextlib.suppress(gdb.MemoryError):  # CR3 may be wrong
            process = kernel.has_started() and kernel.variable("current")
            if process and process["program"]:
                self.load(process["program"]["name"].string("latin-1").encode("latin-1"))


def entry_point(path: str) -> int:
    """0 if it is not a 32-bit ELF file."""
    with open(path, "rb") as file:
        header = file.read(28)
    return int.from_bytes(header[24:], "little") if header.startswith(b"\x7fELF\x01") else 0


def has_called(*functions: str) -> bool:
    return any(call.name() in functions for call in kernel.calls())


class Ending(gdb.Breakpoint):  # type: ignore[misc]
    """Left to itself, the machine would vanish, and gdb report a broken connection."""

    def __init__(self) -> None:
        super().__init__("halt", internal=True)
        self.silent = True

    def on_stop(self, event: gdb.StopEvent) -> None:
        if self not in getattr(event, "breakpoints", []):
            return
        if has_called("panic", "panic_in_trap"):
            print("The kernel has panicked. `backtrace` shows where, and `quit` prints why.")
            return
        gdb.execute("kill", to_string=True)
        print("The run has finished.")
        gdb.events.before_prompt.connect(lambda: gdb.post_event(lambda: gdb.execute("quit")))


def tell_of_triple_fault(event: gdb.StopEvent) -> None:
    """QEMU reports a machine that has shut down with SIGQUIT, also if `halt` asked for that."""
    if getattr(event, "stop_signal", "") != "SIGQUIT" or has_called("halt"):
        return
    print("The CPU has reset on a triple fault, so the machine cannot go on. `quit` leaves.\n"
          f"instruction  {faults.instruction_in(gdb.newest_frame())}\n"
          f"CR3          {kernel.register('cr3'):#010x}")
    # QEMU would never answer `continue`. With no way to insert Ending, gdb does not send it.
    gdb.execute("set remote software-breakpoint-packet off")
    gdb.execute("set may-write-memory off")
    own = int(gdb.parse_and_eval("&kernel_directory")) - kernel.KERNEL_BASE
    print(f"If gdb cannot read memory, `set $cr3 = {own:#x}` gives it the kernel's own tables.")


class ClockWarning:
    """At a breakpoint, QEMU's -icount moves time on to the next alarm. Time in the kernel is not
    counted, but in a program the leap looks like instructions that it has run."""

    given = False

    def on_stop(self, event: gdb.StopEvent) -> None:
        if (not self.given and isinstance(event, gdb.BreakpointEvent) and kernel.in_user_mode()
                and kernel.variable("settings")["virtual_clock"]):
            self.given = True
            print("Note: a breakpoint in the program moves the virtual clock on by up to a tick,\n"
                  "so this run's counts may differ from those of a run without gdb.")


def add_overview() -> None:
    def faultline(argument: str) -> None:
        print(listing)

    listing = "\n".join(f"{name:13}{text}" for name, text in sorted(command.summaries.items()))
    faultline.__doc__ = f"List Faultline's commands.\n\n{listing}"
    command.command(faultline)


def give_up(why: str) -> None:
    print(why)
    gdb.execute("quit 1")


def start(target: Target) -> None:
    kernel.target = target
    if "--without-expat" in gdb.execute("show configuration", to_string=True):
        give_up("This gdb was built without XML, so it cannot learn the machine's registers from "
                "QEMU. Use a gdb that was built with expat: `faultline doctor` looks for one.")
    if codecs.lookup(locale.nl_langinfo(locale.CODESET)).name == "ascii":
        gdb.execute("set charset UTF-8")  # or any other letter in a name would be an error
    for setting in SETTINGS:
        gdb.execute(f"set {setting}", to_string=True)
    gdb.execute(f"file {target.kernel}", to_string=True)
    symbols = Symbols()
    symbols.load(target.program)
    try:
        gdb.execute(f"target remote {target.stub}", to_string=True)
    except gdb.error as error:
        give_up(f"Cannot reach the machine: {error}")
    gdb.execute("skip function trap_vectors", to_string=True)  # `step` passes over a trap

    gdb.current_progspace().pretty_printers.append(printers.printer_for)
    gdb.unwinder.register_unwinder(gdb.current_progspace(), unwind.FramePointers("faultline"))
    for handler in (symbols.follow, breaks.announce, ClockWarning().on_stop, Ending().on_stop,
                    tell_of_triple_fault):
        gdb.events.stop.connect(handler)
    add_overview()
    gdb.execute("alias -a fr = frame")  # which `frames` would make ambiguous
    print("The machine is stopped before it boots. Try `break-fault`, then `continue`.\n"
          "`help faultline` lists the pager's commands, and `quit` leaves.")
