"""The lines of a profile in the Callgrind format, version 1, from the Valgrind manual."""

from __future__ import annotations

import os
import shlex

from launcher.output.terminal import printable
from launcher.profile.tables import Profile

UNKNOWN = "???"  # as Valgrind's own tools write it


def as_bytes(profile: Profile, command: list[str]) -> bytes:
    """Each name gets a number, so that one which starts with a bracket is not taken for that."""
    numbers: dict[tuple[str, str], int] = {}

    def position(key: str, name: str) -> str:
        return f"{key}=({numbers.setdefault((key, name), len(numbers) + 1)}) {printable(name)}"

    totals = (sum(counts[name] for counts in profile.lines.values()) for name in profile.counters)
    lines = ["# callgrind format", "version: 1", "creator: faultline",
             f"cmd: {printable(shlex.join(command))}", "positions: line",
             f"events: {' '.join(name.title().replace('_', '') for name in profile.counters)}",
             f"summary: {' '.join(map(str, totals))}"]
    for line, counts in profile.lines.items():
        remark = line.remark and f"({line.remark})"
        lines += ["", position("fl", line.file or UNKNOWN),
                  position("fn", " ".join(filter(None, [line.function, remark])) or UNKNOWN),
                  " ".join(map(str, [line.line or 0, *counts.values()]))]
    return os.fsencode("\n".join([*lines, ""]))
