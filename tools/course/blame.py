"""Keeps a fault of the host from costing a student points. Each check raises NotTheStudents."""

from __future__ import annotations

import re
from collections.abc import Iterable

from course import labs
from course.bench import Bench, NotTheStudents
from course.observation import HANGS
from launcher.guest import programs, qemu

SLOWEST_BOOT = 1.0  # seconds of processor time: the tests' limits suit a boot of about an eighth
FAILED_TARGET = re.compile(r"^\S*make: \*\*\* \[(?:.*: )?(build/\S+)\]", re.MULTILINE)


def programs_with(file: str) -> str:
    """A pattern for those that a file of user/ or lib/ may be linked into."""
    name = re.split(r"[/.]", file)[1]
    return f"user/{re.escape(name)}" if name in programs.bundled() else "user/.*"


def foreign_targets(troubles: Iterable[str]) -> list[str]:
    """Those that make failed to build, and that hold no file of a lab."""
    files = [name for lab in labs.every() for name in lab.files()]
    if not all(name.endswith((".c", ".S")) for name in files):
        return []  # a header can break any file
    own = "|".join(["kernel/.*", "sim/.*", *(rf"\w+/{re.escape(name[:-2])}\.o" for name in files),
                    *(programs_with(name) for name in files if name.startswith(("user/", "lib/")))])
    failed = {target for trouble in troubles for target in FAILED_TARGET.findall(trouble)}
    return sorted(target for target in failed if not re.fullmatch(f"build/({own})", target))


def check_other_files(bench: Bench, troubles: Iterable[str]) -> None:
    targets = foreign_targets(troubles)
    if targets and (said := bench.make(targets)):
        raise NotTheStudents(f"a file that is not one of the lab's does not build:\n{said}")


def check_host(bench: Bench, troubles: list[str]) -> None:
    """For when points were lost. `troubles` are those of the tests that lost them."""
    boot_seconds = bench.prove_host()
    check_other_files(bench, troubles)
    for trouble in troubles:
        if qemu.ENDED_FROM_OUTSIDE in trouble.partition("\n")[0]:
            raise NotTheStudents(trouble)
        if trouble.startswith(HANGS) and boot_seconds > SLOWEST_BOOT:
            raise NotTheStudents(f"this host is too slow to tell a hang from correct work: QEMU "
                                 f"takes {boot_seconds:.1f} s of processor time to start")
