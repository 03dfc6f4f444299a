"""Replays a prepared reference string on the kernel."""

from __future__ import annotations

from pathlib import Path

from launcher.errors import ToolError
from launcher.guest import images, machine, swap_disk
from launcher.guest.link import Stream
from launcher.host import build, limits

REPLAYER = "build/user/replay"
REPLAYER_FRAMES = 512  # more than it ever needs, so the string's pages are the only ones evicted
SPARE_SLOTS = 1024


def target(policy: str) -> str:
    return f"build/kernel/{policy}.elf"


def targets(policy: str) -> list[str]:
    """What a replay needs built."""
    return [target(policy), REPLAYER]


def replay(policy: str, settings: list[str], frames: int, prepared: list[Path], pages: int,
           timeout: float | None) -> list[str]:
    """The lines of mm/observe/string_steps.h. `settings` are name=value words, without `frames`.
    `prepared` has the file named string, and those named future and start if they are needed."""
    kernel, replayer = build.make(*targets(policy))
    files = {**images.in_bin([replayer]), **{f"sys/{file.name}": file for file in prepared}}
    swap = swap_disk.SwapDisk(swap_disk.at_most((2 * pages + SPARE_SLOTS) * images.PAGE))
    boot = machine.Boot(kernel, min(frames, pages) + REPLAYER_FRAMES, settings,
                        ["/bin/replay", "--file", "/sys/string", str(frames)], files, swap)
    said = bytearray()
    lines = machine.run(boot, machine.Host({Stream.STDERR: said.extend, Stream.NOTES: said.extend}),
                        timeout)
    if lines[-1] != "exit\t0":
        raise ToolError(limits.blamed("the replay failed: "
                                      + said.decode(errors="replace").strip()))
    return lines
