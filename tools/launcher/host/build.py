"""Brings make's targets up to date, in silence unless something is wrong."""

from __future__ import annotations

import contextlib
import os
import sys
from pathlib import Path

from launcher.errors import ToolError
from launcher.host import limits, receipts, tree
from launcher.output import progress

# An outer make, such as `make run POLICY=lru`, must not steer ours.
OUTER_MAKE = ("MAKEFLAGS", "GNUMAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEFILES", "MAKEOVERRIDES",
              "POLICY", "FRAMES", "REFS", "CFLAGS")

up_to_date: set[str] = set()


def environment() -> dict[str, str]:
    """mk/toolchain.mk explains KEEP_CFLAGS."""
    return {**{name: value for name, value in os.environ.items() if name not in OUTER_MAKE},
            "KEEP_CFLAGS": "1"}


def run_make(*words: str) -> tuple[int, str]:
    """Its exit status, and what it said."""
    import subprocess

    from launcher.host import packages

    command = [packages.find_program("make"), "--silent", *words]
    with subprocess.Popen(command, cwd=tree.workspace(), env=environment(), text=True,
                          errors="replace", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        try:
            output, _ = process.communicate()
        finally:
            process.terminate()  # unlike a kill, this lets make delete a half-written file
            process.wait()
    return process.returncode, output


def rebuild(targets: list[str]) -> None:
    """Raises a ToolError with what the compiler said. What can be built still is."""
    from launcher.host import complaints, packages

    progress.show("building...")
    try:
        status, output = run_make("--keep-going", f"--jobs={limits.jobs()}", *targets)
    finally:
        progress.withdraw()
    if status:
        packages.require_compilers(guest=any(not target.startswith(("build/sim/", "build/host/"))
                                             for target in targets))
        said = [line for line in output.splitlines() if not line.startswith("make: Target")]
        raise ToolError(limits.blamed("\n".join(["the build failed:",
                                                 complaints.in_plain_words("\n".join(said))])))
    if output:  # warnings
        progress.erase()
        sys.stderr.write(output)


def is_current(*targets: str) -> bool:
    with tree.locked(tree.workspace() / "build", shared=True):
        status = receipts.answer(targets)
        if status is None:
            receipt = receipts.draft(targets)
            status, _ = run_make("--question", *targets)
            if receipt and status in (0, 1):  # anything else is an error
                receipts.keep(targets, status, receipt)
        return status == 0


def make_early(*targets: str) -> None:
    """For what later calls will ask for: one run of make uses every core, and spares theirs.
    It says nothing of an error, since the call that needs the target will meet that again."""
    with contextlib.suppress(ToolError):
        make(*dict.fromkeys(targets))


def make(*targets: str) -> list[Path]:
    """Builds files such as build/sim/fifo, and returns their paths.

    Each call that names a new target runs make, so ask for several at once."""
    folder = tree.workspace()
    wanted = [target for target in targets if target not in up_to_date]
    if wanted and not is_current(*wanted):
        with tree.locked(folder / "build"):
            rebuild(wanted)
    up_to_date.update(wanted)
    return [folder / target for target in targets]
