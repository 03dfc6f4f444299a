"""Runs a program on the kernel, and returns the Outcome.

    config = programs.configure("clock", frames=64)
    outcome = programs.run(config, programs.Job(["sort", "1M"]))
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from launcher.errors import UsageError, did_you_mean
from launcher.guest import images, kernel, machine, saving
from launcher.guest.link import Stream
from launcher.guest.machine import Host
from launcher.guest.standard_input import Reader, Replay
from launcher.guest.swap_disk import SwapDisk
from launcher.host import build, native, packages, scratch, tree
from launcher.options import settings
from launcher.options.settings import Config
from launcher.runs import engines, outcome
from launcher.runs.outcome import Outcome

DEFAULT_FRAMES = 256
FEWEST_FRAMES = 8
FRAMES_FOR_A_WATCHED_PAGE = 2

# It never evicts a page that the current instruction needs, so the references that it records do
# not depend on the frames.
RECORDER = "lru"
RECORDER_KEYS = ("seed=", "virtual-clock=", "memory-ns=", "disk-us=", "tick-ms=", "terminal=",
                 "watch=")


class Job(NamedTuple):
    command: list[str]  # a bundled program or a host path, and its arguments
    added: Sequence[str] = ()  # host files for the guest's working directory
    swap: SwapDisk = SwapDisk()
    timeout: float | None = None
    saved: Sequence[str] = ()  # files of the guest, for our own working directory
    fewest_frames: int = 0  # if the command runs it in other sizes of memory too: the smallest


def configure(policy: str, frames: int = DEFAULT_FRAMES, seed: int = 1,
              assignments: Sequence[str] = (), *, tuned: bool = False, realtime: bool = False,
              boot: Sequence[str] = (), tlb: str | None = None) -> Config:
    """`boot` may turn on observers, as trace=1 does."""
    config = settings.configure(policy, frames, seed, assignments, program=True, tlb=tlb,
                                boot=[f"virtual-clock={not realtime:d}", f"tuned={tuned:d}", *boot])
    outcome.check_counters(config)
    return config


def most_watch(frames: int) -> int:
    """The rule of mm/support/settings.c."""
    return frames // FRAMES_FOR_A_WATCHED_PAGE


def frames_to_watch(pages: int) -> int:
    return pages * FRAMES_FOR_A_WATCHED_PAGE


def bundled(folders: Sequence[str] = ("user", "user/tests")) -> list[str]:
    return sorted(name for folder in folders for name in tree.stems_in(folder, ".c"))


def place_files(job: Job) -> tuple[str, dict[str, Path]]:
    """The program's path in the guest, and the user's own files by their names there."""
    name, files = job.command[0], dict[str, Path]()
    is_bundled = name in bundled()
    if not is_bundled and not os.path.lexists(name):
        known = bundled(["user"])
        raise UsageError(f"no program '{name}'{did_you_mean(name, known)}: there is no such file, "
                         f"and the bundled programs are {', '.join(known)}")
    for path in map(Path, [*job.added, *([] if is_bundled else [name])]):
        if path.is_dir():
            raise UsageError(f"{path} is a folder, and the guest takes only files")
        if not files.setdefault(path.name, path).samefile(path):
            raise UsageError(f"{files[path.name]} and {path} would both be /{path.name} in the "
                             "guest: rename one")
    return f"/bin/{name}" if is_bundled else f"/{Path(name).name}", files


def file_for(job: Job, name: str) -> Path | None:
    """Our copy of a file that the guest was booted with."""
    return {**images.in_bin(build.make(*bundled_targets())), **place_files(job)[1]}.get(name)


def bundled_targets() -> list[str]:
    return [f"build/user/{name}" for name in bundled()]


def targets_with(policy: str, fast: bool) -> list[str]:
    return [kernel.target(policy, fast), machine.FIRMWARE, *bundled_targets()]


def targets(policy: str) -> list[str]:
    """What a run needs built."""
    return targets_with(policy, kernel.takes_fast())


def prepare(config: Config, job: Job) -> machine.Boot:
    path, files = place_files(job)
    is_timed = config.number("tuned") and not config.number("virtual-clock")
    image, _, *programs = build.make(*(targets_with(config.policy.name, fast=True) if is_timed
                                       else targets(config.policy.name)))
    is_local = config.policy.settings["scope"].value == "local"
    may_watch = outcome.watches(config) and not any(map(config.number, ("watch", "soft-bits")))
    return machine.Boot(image, config.frames, config.words, [path, *job.command[1:]],
                        {**images.in_bin(programs), **files}, job.swap,
                        config.policy.pool_bytes if is_local else 0,
                        most_watch(job.fewest_frames or config.frames) if may_watch else 0)


def recorder(frames: int, words: Sequence[str]) -> Config:
    """For a run that only writes a trace. Of the name=value words, it takes those that move the
    ticks or the schedule, that a program can see, or that say which references are seen."""
    taken = [word for word in words if word.startswith(RECORDER_KEYS)]
    return settings.configure(RECORDER, frames, boot=[*taken, "trace=1"])


def record_future(config: Config, job: Job, read_input: Reader, folder: Path) -> Path:
    """Runs the job once, unseen."""
    trace, future = folder / "trace", folder / "future"
    with trace.open("wb") as file:
        run(recorder(config.frames, config.words), job._replace(saved=()),
            Host({Stream.TRACE: file.write, Stream.PRINTF: len}, read_input))
    [tool] = build.make(engines.PREPARE)
    native.run(tool, ["--program-future", str(future), "--file", str(trace)])
    return future


def run(config: Config, job: Job, where: Host = Host()) -> Outcome:
    """The program's output, its errors and the kernel's notes are kept unless they have a sink."""
    boot = prepare(config, job)
    kept = {stream: bytearray() for stream in (Stream.STDOUT, Stream.STDERR, Stream.NOTES)}
    where = where._replace(sinks={**{stream: data.extend for stream, data in kept.items()},
                                  **where.sinks})
    with scratch.folder() as folder, (folder / "saved").open("w+b") as saved:
        if job.saved:
            names = saving.write_list(job.saved, folder / "names")
            boot = boot._replace(files={**boot.files, "sys/save": names})
            where = where._replace(sinks={**where.sinks, Stream.FILES: saved.write})
        if config.policy.needs_future:
            typed = Replay(where.read_input)
            future = record_future(config, job, typed.from_the_start(), folder)
            boot = boot._replace(files={**boot.files, "sys/future": future})
            where = where._replace(read_input=typed.from_the_start())
        lines = machine.run(boot, where, job.timeout)
        unsaved = saving.save(job.saved, lines, saved)
    if lines[0].startswith("refused\t"):
        _, reason = lines[0].split("\t")
        raise UsageError(f"{job.command[0]} cannot run, because {reason}. "
                         f"This makes a program that can: {packages.linux_compiler()} -static -O2 "
                         "program.c -o program")
    if job.swap.actual_size() < job.swap.size and outcome.any_killed(lines):
        where.sinks[Stream.NOTES](b"the swap disk had only %d KiB, since ulimit -f allows no "
                                  b"larger file\n" % (job.swap.actual_size() >> 10))
    return outcome.parse(config, job.command, lines, *map(bytes, kept.values()))._replace(
        unsaved=unsaved)
