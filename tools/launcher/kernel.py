"""Replays a prepared reference string on the kernel."""

from __future__ import annotations

from pathlib import Path

from launcher import build, images, machine
from launcher.errors import ToolError
from launcher.link import Stream

REPLAYER = "build/user/replay"
REPLAYER_FRAMES = 512  # more than it ever needs, so the string's pages are the only ones evicted


def target(policy: str) -> str:
    return f"build/kernel/{policy}.elf"


def targets(policy: str) -> list[str]:
    """What a replay needs built."""
    return [target(policy), REPLAYER]


def replay(policy: str, settings: list[str], frames: int, string: Path, future: Path | None,
           pages: int, timeout: float | None) -> list[str]:
    """The lines of mm/steps.h. `settings` are name=value words, without `frames`."""
    kernel, replayer = build.make(*targets(policy))
    files = {**images.in_bin([replayer]), "sys/string": string}
    if future:
        files["sys/future"] = future
    boot = machine.Boot(kernel, min(frames, pages) + REPLAYER_FRAMES, settings,
                        ["/bin/replay", "--file", "/sys/string", str(frames)], files)
    said = bytearray()
    lines = machine.run(boot, machine.Host({Stream.STDERR: said.extend, Stream.NOTES: said.extend}),
                        timeout)
    if lines[-1] != "exit\t0":
        raise ToolError(f"the replay failed: {said.decode(errors='replace').strip()}")
    return lines
