"""Runs tests' commands in a tree: this one, or a scratch copy that holds a student's files."""

from __future__ import annotations

import contextlib
import filecmp
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from course import labs, observation, probe
from course.observation import HANGS, Observation
from course.probe import Attempt
from launcher.errors import ToolError
from launcher.guest import qemu
from launcher.host import build, limits, packages, proof, tree

Given = TypeVar("Given")
Made = TypeVar("Made")

# Troubles that the code under test brings on itself. Any other may come from a passing shortage on
# the host, so its test gets a second try.
CERTAIN = (HANGS, "kernel panic", "the program ended", "the replay failed")


class NotTheStudents(ToolError):
    """Grading stops, since any score would be unfair."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"grading stopped, for a reason outside the work being graded: {cause}")
        self.cause = cause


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
        self.jobs = jobs or limits.jobs()
        self.seen: dict[str, Observation] = {}
        self.warnings: list[str] = []  # of the compiler, about the files that it has just built

    def make(self, targets: list[str]) -> str:
        """What make said, if it failed."""
        with tree.locked(self.root / "build"):
            done = subprocess.run(
                [packages.find_program("make"), "--silent", "--keep-going", f"--jobs={self.jobs}",
                 *targets], cwd=self.root, env=build.environment(), stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
                preexec_fn=lambda: limits.limit_processor_time(probe.COMPILER_SECONDS))
        if done.returncode:
            return done.stdout.strip() or "make failed"
        found = re.findall(r"(?m)^(\S+: )warning: (.{,300})", done.stdout)
        self.warnings = list(dict.fromkeys([*self.warnings, *map("".join, found)]))
        return ""

    def build(self, commands: Iterable[str]) -> list[str]:
        """The targets, if all of them build. If not, each probe finds out about its own."""
        targets = sorted({target for command in commands for target in probe.targets(command)})
        return [] if self.make(targets) else targets

    def run_module(self, name: str, *words: str) -> subprocess.CompletedProcess[str]:
        """As it is in this bench's tree."""
        done = subprocess.run(
            [sys.executable, "-m", name, *words], cwd=self.root / "tools", stdin=subprocess.DEVNULL,
            capture_output=True, text=True, errors="replace", preexec_fn=qemu.die_with_parent())
        done.stderr = done.stderr.strip().replace("faultline: ", "", 1)
        return done

    def prove_host(self) -> float:
        """Returns the processor time that a boot takes."""
        done = self.run_module(proof.__name__)
        if done.returncode:
            raise NotTheStudents(done.stderr or "the check of the host was killed")
        return float(done.stdout)

    def probe(self, commands: list[str], built: list[str]) -> list[Attempt]:
        done = self.run_module(probe.__name__, str(self.jobs), " ".join(built), *commands)
        if done.returncode:
            why = done.stderr.rpartition("\n")[2] or "the process that runs the tests was killed"
            return [Attempt.refused(why)] * len(commands)
        return [Attempt(observation.from_json(fields), refusal)
                for fields, refusal in json.loads(done.stdout.replace(f"{self.root}/", ""))]

    def run(self, commands: Iterable[str]) -> dict[str, Observation]:
        wanted = list(dict.fromkeys(commands))
        new = [command for command in wanted if command not in self.seen]
        built = self.build(new) if new else []
        for command, (seen, _) in zip(new, self.probe(new, built) if new else []):
            if seen.trouble and not (seen.trouble.startswith(CERTAIN)
                                     or labs.UNWRITTEN in seen.trouble):
                [(seen, refusal)] = self.probe([command], built)
                if refusal:
                    raise NotTheStudents(refusal)
            self.seen[command] = seen
        return {command: self.seen[command] for command in wanted}


def lend_build(copy: Path) -> None:
    """Gives a copy of the source this tree's object files, so that it compiles only what differs.
    A file that is the same in both gets the same date, and the others are newer than any object."""
    home = tree.workspace()
    with tree.locked(home / "build", shared=True):
        with contextlib.suppress(FileNotFoundError):
            (copy / "build").mkdir(exist_ok=True)
            shutil.copy2(home / "build/cflags", copy / "build")
        for part in "guest", "host", "user":
            with contextlib.suppress(FileNotFoundError):
                shutil.copytree(home / "build" / part, copy / "build" / part,
                                ignore=shutil.ignore_patterns("policy", "names"))
    modules = list(copy.glob("tools/**/*.py"))
    for file in [*copy.glob("mk/*"), *copy.rglob("*.[chS]"), *modules]:
        original = home / file.relative_to(copy)
        if original.exists() and filecmp.cmp(original, file, shallow=False):
            os.utime(file, ns=(original.stat().st_mtime_ns,) * 2)
        else:
            file.touch()
    for folder in {module.parent.relative_to(copy) / "__pycache__" for module in modules}:
        with contextlib.suppress(OSError):  # Python, too, goes by each source's date
            shutil.copytree(home / folder, copy / folder)
