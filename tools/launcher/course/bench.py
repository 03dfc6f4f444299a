"""Runs tests' commands in a tree: this one, or a scratch copy that holds a student's files."""

from __future__ import annotations

import contextlib
import filecmp
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from launcher import build, packages, qemu, tree
from launcher.course import observation, probe
from launcher.course.observation import Observation

Given = TypeVar("Given")
Made = TypeVar("Made")

# Of processor time: about ten times what the slowest test of each kind takes.
SECONDS = {"sim": 3, "refs": 4, "run": 10}


def processors() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def in_parallel(work: Callable[[Given], Made], things: Iterable[Given], jobs: int) -> list[Made]:
    pool = ThreadPoolExecutor(jobs)
    try:
        return list(pool.map(work, things))
    finally:
        pool.shutdown(cancel_futures=True)


class Bench:
    """It runs no command twice."""

    def __init__(self, root: Path | None = None, jobs: int | None = None) -> None:
        self.root = root or tree.workspace()
        self.jobs = jobs or processors()
        self.seen: dict[str, Observation] = {}

    def build(self, commands: Iterable[str]) -> list[str]:
        """The targets, if all of them build. If not, each probe finds out about its own."""
        targets = sorted({target for command in commands for target in probe.targets(command)})
        with tree.locked(self.root / "build"):
            done = subprocess.run(
                [packages.find_program("make"), "--keep-going", f"--jobs={self.jobs}", *targets],
                cwd=self.root, env=build.environment(), stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                preexec_fn=lambda: probe.limit_processes(probe.COMPILER_SECONDS))
        if done.returncode:  # which is not the student's fault if there is no compiler
            packages.require_compilers(guest=True)
        return [] if done.returncode else targets

    def probe(self, command: str, built: list[str]) -> Observation:
        seconds = SECONDS[command.split()[0]]
        done = subprocess.run(
            [sys.executable, "-m", probe.__name__, str(seconds), " ".join(built), command],
            cwd=self.root / "tools", stdin=subprocess.DEVNULL, capture_output=True, text=True,
            errors="replace", preexec_fn=qemu.die_with_parent())
        if done.returncode < 0:
            return Observation("it was stopped, with no end to its output in sight")
        if done.returncode:
            last_line = done.stderr.strip().rpartition("\n")[2]
            return Observation(f"its output made no sense: {last_line}")
        return observation.from_json(json.loads(done.stdout.replace(f"{self.root}/", "")))

    def run(self, commands: Iterable[str]) -> dict[str, Observation]:
        wanted = list(dict.fromkeys(commands))
        new = [command for command in wanted if command not in self.seen]
        if new:
            packages.find_qemu()
            built = self.build(new)
            self.seen.update(zip(new, in_parallel(lambda command: self.probe(command, built), new,
                                                  self.jobs)))
        return {command: self.seen[command] for command in wanted}


def lend_build(copy: Path) -> None:
    """Gives a copy of the source this tree's object files, so that it compiles only what differs.
    A file that is the same in both gets the same date, and the others are newer than any object."""
    home = tree.workspace()
    with tree.locked(home / "build", shared=True):
        for part in "guest", "host", "user":
            with contextlib.suppress(FileNotFoundError):
                shutil.copytree(home / "build" / part, copy / "build" / part,
                                ignore=shutil.ignore_patterns("policy", "names"))
    for file in [*copy.glob("mk/*.mk"), *copy.rglob("*.[chS]")]:
        original = home / file.relative_to(copy)
        if original.exists() and filecmp.cmp(original, file, shallow=False):
            os.utime(file, ns=(original.stat().st_mtime_ns,) * 2)
        else:
            file.touch()
