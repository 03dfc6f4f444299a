"""Replays a prepared reference string on the kernel."""

from __future__ import annotations

import functools
import re
from collections.abc import Mapping
from pathlib import Path

from launcher.errors import ToolError
from launcher.guest import images, machine, swap_disk
from launcher.guest.link import Sink, Stream
from launcher.host import build, limits, tree
from launcher.output import terminal

JOINED = "build/guest/joined.o"  # what the fast kernels share
REPLAYER = "build/user/replay"
REPLAYER_FRAMES = 512  # more than it ever needs, so the string's pages are the only ones evicted
SPARE_SLOTS = 1024
FEW_REFERENCES = 100
ENDING = re.compile(rb"replay \(process \d+\) ended: ")  # the kernel's reason follows this

debugged: str | None = None  # the policy whose kernel runs under gdb
may_be_fast = True


def target(policy: str, fast: bool = False) -> str:
    """mk/kernel.mk tells of the three kernels."""
    return f"build/{'debug' if policy == debugged else 'fast' if fast else 'kernel'}/{policy}.elf"


@functools.cache
def takes_fast() -> bool:
    """Do programs get the fast kernel? It is built once, since that is too long to wait for after
    every edit to the pager. A handout's pager is there to be edited."""
    if not (tree.workspace() / JOINED).exists():
        return may_be_fast and not (tree.SOURCE / tree.HANDOUT_MARK).exists()
    return may_be_fast and build.is_current(JOINED)


def targets(policy: str) -> list[str]:
    """What a replay needs built."""
    return [target(policy), REPLAYER, machine.FIRMWARE]


def with_own_names(complaint: str, names: Mapping[str, str]) -> str:
    """The replayer numbers the pages from 0, and counts the writes to each as its version."""
    found = re.search(r"wrong contents at \w+, in page (\d+): expected version (\d+), "
                      r"found version (\d+) of page (\d+)", complaint)
    if not found or found[1] not in names:
        return complaint
    own, expected, version_found, page_found = found.groups()

    def contents(page: str, version: str) -> str:
        if version == "0":
            return "zeros" if page in ("0", own) else "other bytes"
        return f"what write {version} put in page {names[page]}" if page in names else "other bytes"

    return (f"wrong contents in page {names[own]}: it should hold "
            f"{contents(own, expected)}, but it holds {contents(page_found, version_found)}")


def replay(policy: str, settings: list[str], frames: int, prepared: list[Path],
           names: Mapping[str, str], references: int, timeout: float | None) -> list[str]:
    """The lines of string_steps.h. `settings` are name=value words, without `frames`.
    `prepared` has the files named string and numbers, and future, start and tlb if needed.
    `names` has the user's own name for each page."""
    pages = len(names)
    build.make(*targets(policy))
    kernel, replayer = build.make(target(policy), REPLAYER)
    files = {**images.in_bin([replayer]), **{f"sys/{file.name}": file for file in prepared}}
    swap = swap_disk.SwapDisk(swap_disk.at_most((2 * pages + SPARE_SLOTS) * images.PAGE))
    boot = machine.Boot(kernel, min(frames, pages) + REPLAYER_FRAMES, settings,
                        ["/bin/replay", "--file", "/sys/string", str(frames)], files, swap,
                        few_requests=references <= FEW_REFERENCES)
    said = bytearray()

    def take_notes(text: bytes) -> None:
        for line in text.splitlines(keepends=True):
            if ending := ENDING.match(line):
                said.extend(b"the kernel ended its program: " + line[ending.end():])
            else:
                terminal.tell(line.decode(errors="replace").rstrip("\n"))

    sinks: dict[Stream, Sink] = {Stream.STDERR: said.extend, Stream.NOTES: take_notes}
    lines = machine.run(boot, machine.Host(sinks), timeout)
    _, status = lines[-1].split("\t")
    if status != "0":
        cause = with_own_names(said.decode(errors="replace").strip(), names)
        raise ToolError(limits.blamed("the replay failed: "
                                      + (cause or f"its program ended with status {status}")))
    return lines
