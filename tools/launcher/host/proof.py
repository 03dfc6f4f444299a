"""Shows that this host can build and boot, by doing both with the programs of tools/proof/.

They hold none of a student's code, so a failure here is never a student's.
As a module, it prints the processor time that the boot took.
"""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
import tempfile
from pathlib import Path

from launcher import cli
from launcher.errors import ToolError
from launcher.guest import kernel, machine, qemu
from launcher.host import build, limits, native, tree

ANSWER = b"the quotient is 7"
ROOM_MIB = 16  # more than the swap disk of any lab's test fills
BOOT_SECONDS = 60


def check_room(place: Path | str) -> None:
    """Only writing tells, since a quota does not show as used space."""
    try:
        with tempfile.TemporaryFile(dir=place) as file:
            file.writelines([bytes(1 << 20)] * ROOM_MIB)
    except OSError as error:
        raise ToolError(limits.blamed(f"{place} has no room for a file of {ROOM_MIB} MiB: "
                                      f"{error.strerror}")) from None


def boot(image: Path) -> None:
    """On the same machine as a program gets, with the same disks."""
    with qemu.Qemu() as pc:
        machine.add_kernel(pc, machine.Boot(image, kernel.REPLAYER_FRAMES, ["virtual-clock=1"],
                                            [], {}))
        session = machine.Session(pc, machine.Host())
        session.monitor.start_machine()
        pc.start()
        with contextlib.suppress(TimeoutError):
            session.serve(machine.Deadline(BOOT_SECONDS))
        if ANSWER not in session.transcript:
            said = session.transcript.decode(errors="replace").strip()
            raise ToolError("QEMU cannot boot a small test kernel: "
                            + (said or pc.complaint() or "it printed nothing"))


def check() -> float:
    """Raises a ToolError that names what failed. Returns the boot's processor time."""
    folder = f"build/proof/{os.getpid()}"
    check_room(tempfile.gettempdir())
    check_room(tree.workspace())
    try:
        program, image = build.make(f"{folder}/host", f"{folder}/kernel.elf")
        native.run(program, [])
        before = limits.children_seconds()
        boot(image)
        return limits.children_seconds() - before
    finally:
        shutil.rmtree(tree.workspace() / folder, ignore_errors=True)


def main(_words: list[str]) -> int:
    print(check())
    return 0


if __name__ == "__main__":
    sys.exit(cli.main([], main))
