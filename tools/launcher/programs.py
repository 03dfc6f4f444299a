"""Runs a program on the kernel, and returns the Outcome.

    config = programs.configure("clock", frames=64)
    outcome = programs.run(config, programs.Job(["sort", "1M"]))
"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from launcher import build, engines, host, images, kernel, machine, outcome, settings, tree
from launcher.errors import UsageError, did_you_mean
from launcher.link import Stream
from launcher.machine import Deadline, Host
from launcher.outcome import Outcome
from launcher.settings import Config

DEFAULT_FRAMES = 256
FEWEST_FRAMES = 8
COMPILER_LINE = "i686-linux-gnu-gcc -static -O2 program.c -o program"

# It never evicts a page that the current instruction needs, so the references that it records do
# not depend on the frames.
RECORDER = "lru"
RECORDER_KEYS = ("seed=", "virtual-clock=", "memory-ns=", "disk-us=", "tick-ms=")


class Job(NamedTuple):
    command: list[str]  # a bundled program or a host path, and its arguments
    added: Sequence[str] = ()  # host files for the guest's working directory
    swap: int = images.DEFAULT_SWAP
    timeout: float | None = None
    swap_drive: str = "file={}"  # see machine.Boot


def configure(policy: str, frames: int = DEFAULT_FRAMES, seed: int = 1,
              assignments: Sequence[str] = (), *, tuned: bool = False, realtime: bool = False,
              boot: Sequence[str] = ()) -> Config:
    """`boot` may ask for trace=1 or events=1, which mm/trace.h describes."""
    return settings.configure(policy, frames, seed, assignments, program=True,
                              boot=[f"virtual-clock={not realtime:d}", f"tuned={tuned:d}", *boot])


def bundled(folders: Sequence[str] = ("user", "user/tests")) -> list[str]:
    return sorted(file.stem for folder in folders for file in tree.SOURCE.glob(f"{folder}/*.c"))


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


def prepare(config: Config, job: Job) -> machine.Boot:
    path, files = place_files(job)
    image, *programs = build.make(kernel.target(config.policy.name),
                                  *(f"build/user/{name}" for name in bundled()))
    return machine.Boot(image, config.frames, config.words, [path, *job.command[1:]],
                        {**images.in_bin(programs), **files}, job.swap, job.swap_drive)


def read_standard_input(size: int, deadline: Deadline) -> bytes:
    """A full `size`, so that the guest's reads do not depend on how fast the data comes. Only a
    terminal's lines go as they are typed."""
    data = b""
    while len(data) < size:
        try:
            more = os.read(deadline.wait_for(0)[0], size - len(data))
        except TimeoutError:
            raise
        except OSError:  # it is closed, or not for reading
            break
        data += more
        if not more or os.isatty(0):
            break
    return data


def record_future(config: Config, job: Job, where: Host, folder: Path) -> tuple[Path, Host]:
    """Runs the job once, unseen. Returns the future, and a host that repeats the same input."""
    trace, future, given = folder / "trace", folder / "future", list[bytes]()

    def remember(size: int, deadline: Deadline) -> bytes:
        given.append(where.read_input(size, deadline))
        return given[-1]

    def repeat(size: int, deadline: Deadline) -> bytes:
        return given.pop(0) if given else where.read_input(size, deadline)

    words = [word for word in config.words if word.startswith(RECORDER_KEYS)]
    recorder = settings.configure(RECORDER, config.frames, boot=[*words, "trace=1"])
    with trace.open("wb") as file:
        run(recorder, job, Host({Stream.TRACE: file.write}, remember))
    [tool] = build.make(engines.PREPARE)
    host.run(tool, ["--program-future", str(future), "--file", str(trace)])
    return future, where._replace(read_input=repeat)


def run(config: Config, job: Job, where: Host = Host()) -> Outcome:
    """The program's output, its errors and the kernel's notes are kept unless they have a sink."""
    boot = prepare(config, job)
    kept = {stream: bytearray() for stream in (Stream.STDOUT, Stream.STDERR, Stream.NOTES)}
    where = where._replace(sinks={**{stream: data.extend for stream, data in kept.items()},
                                  **where.sinks})
    with tempfile.TemporaryDirectory(prefix="faultline-") as folder:
        if config.policy.needs_future:
            future, where = record_future(config, job, where, Path(folder))
            boot = boot._replace(files={**boot.files, "sys/future": future})
        lines = machine.run(boot, where, job.timeout)
    if lines[0].startswith("refused\t"):
        raise UsageError(f"{job.command[0]} cannot run, because {lines[0].split(chr(9))[1]}. "
                         f"This makes a program that can: {COMPILER_LINE}")
    return outcome.parse(config, job.command, lines, *map(bytes, kept.values()))
