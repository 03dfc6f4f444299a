"""Keeps a process's threads together on one core, and moves them if that core is crowded.

For each disk request, QEMU's threads wake each other several times. Waking a thread on another
core takes longer than the request itself. Runs know nothing of each other: each looks at how busy
the cores are, so they spread out whoever started them. FAULTLINE_PIN=0 turns all this off.
"""

from __future__ import annotations

import contextlib
import os
import random
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from launcher.errors import UsageError

PROC = Path("/proc")
TOPOLOGY = "/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list"
LOOK_SECONDS = 0.1  # on average. The host counts time in hundredths of a second
WORTH_MOVING = 0.3  # of a core's time
SIBLING_SHARE = 0.4  # how much a hardware thread's work slows another of the same core


def is_wanted() -> bool:
    word = os.environ.get("FAULTLINE_PIN", "").strip().lower()
    if word not in ("", "1", "yes", "on", "true", "0", "no", "off", "false"):
        raise UsageError(f"FAULTLINE_PIN must be 0 or 1, not '{word}'")
    return sys.platform == "linux" and word not in ("0", "no", "off", "false")


def status_fields(pid: int) -> list[str]:
    """Those of proc(5), so that field 1 has index 1. The process's name may have spaces."""
    return ["", "", "", *(PROC / f"{pid}/stat").read_text("latin-1").rpartition(")")[2].split()]


class Sample(NamedTuple):
    """In the host's ticks, since it started."""

    total: dict[int, int]  # by core
    idle: dict[int, int]
    own: int  # of the process


def take_sample(pid: int) -> Sample:
    rows = {int(name[3:]): [int(number) for number in numbers[:8]]
            for name, *numbers in map(str.split, (PROC / "stat").read_text().splitlines())
            if name[3:].isdecimal() and name.startswith("cpu")}
    return Sample({core: sum(row) for core, row in rows.items()},
                  {core: sum(row[3:5]) for core, row in rows.items()},
                  sum(map(int, status_fields(pid)[14:16])))


def use_by_others(before: Sample, after: Sample, here: int) -> dict[int, float]:
    """The share of each core's time that went to anything but the process, which is on `here`."""
    shares = {}
    for core in before.total.keys() & after.total.keys():
        total = after.total[core] - before.total[core]
        own = after.own - before.own if core == here else 0
        if total > 0:
            shares[core] = max(total - (after.idle[core] - before.idle[core]) - own, 0) / total
    return shares


def better_cores(here: int, allowed: set[int], use: Mapping[int, float],
                 families: Mapping[int, str]) -> list[int]:
    """The freest ones, if moving there is worth it. The threads of one core are a family."""
    family_use = dict.fromkeys(families.values(), 0.0)
    for core, family in families.items():
        family_use[family] += use.get(core, 0)
    load = {core: use[core] + SIBLING_SHARE * (family_use[families[core]] - use[core])
            for core in allowed & use.keys()}
    if here not in load:
        return []
    limit = min(load[here] - WORTH_MOVING, min(load.values()) + WORTH_MOVING / 2)
    return [core for core in sorted(load) if load[core] <= limit]


def family_of(core: int) -> str:
    with contextlib.suppress(OSError):
        return Path(TOPOLOGY.format(core)).read_text()
    return str(core)


def for_each_thread(pid: int, change: Callable[[int], None]) -> None:
    for _ in range(2):  # a thread may start another before its own turn comes
        for thread in os.listdir(PROC / f"{pid}/task"):
            with contextlib.suppress(OSError):  # it may have ended
                change(int(thread))


class Pin:
    """Made by `pin`. Call `look` now and then, within `seconds_left`."""

    def __init__(self, pid: int, core: int) -> None:
        self.pid, self.core = pid, core
        self.allowed = os.sched_getaffinity(0)
        self.families: dict[int, str] = {}
        self.sample = take_sample(pid)
        self.next_look = time.monotonic() + LOOK_SECONDS

    def seconds_left(self) -> float:
        return max(self.next_look - time.monotonic(), 0)

    def move_to(self, core: int) -> None:
        self.core = core
        for_each_thread(self.pid, lambda thread: os.sched_setaffinity(thread, {core}))

    def look(self) -> None:
        if self.seconds_left():
            return
        self.next_look = time.monotonic() + LOOK_SECONDS * random.uniform(0.5, 1.5)
        with contextlib.suppress(OSError):  # the process may have ended
            before, self.sample = self.sample, take_sample(self.pid)
            self.families = self.families or {core: family_of(core) for core in before.total}
            better = better_cores(self.core, self.allowed & self.families.keys(),
                                  use_by_others(before, self.sample, self.core), self.families)
            # Two runs on one core see the same. By chance, one of them moves and the other stays.
            if better and random.random() < 0.5:
                self.move_to(random.choice(better))


def pin(pid: int) -> Pin | None:
    """For a child that has just started. None if it is left free, or has no core to move to."""
    if not is_wanted():
        return None
    with contextlib.suppress(OSError, ValueError, IndexError):
        # A batch thread that is woken lets the waker run on, which saves many switches.
        if os.sched_getscheduler(pid) == os.SCHED_OTHER:
            for_each_thread(pid, lambda thread: os.sched_setscheduler(thread, os.SCHED_BATCH,
                                                                      os.sched_param(0)))
        pinned = Pin(pid, int(status_fields(pid)[39]))  # where the host has chosen to start it
        # Some sandboxes hide the cores' times. A run might then stay on a busy core for ever.
        if len(pinned.allowed) > 1 and all(map(pinned.sample.total.get, pinned.allowed)):
            pinned.move_to(pinned.core)
            return pinned
    return None
