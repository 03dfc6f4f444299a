"""Imitates other hosts: stand-ins for their programs, and their limits."""

import os
import shutil
from pathlib import Path

from support import ROOT, execute


def stand_ins(folder, scripts):
    """An environment in which these shell scripts, by name, come first on the PATH."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, script in scripts.items():
        (folder / name).unlink(missing_ok=True)
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    return {**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"}


def without(folder, *names):
    """An environment whose PATH has all but these programs."""
    for program in Path("/usr/bin").iterdir():
        if program.name not in names:
            (folder / program.name).symlink_to(program)
    return {**os.environ, "PATH": str(folder)}


def guest_tool(name):
    """This host's gcc, or one of its binutils, for the guest."""
    return shutil.which(f"i686-linux-gnu-{name}") or shutil.which(name)


def limited(limit, *words, **options):
    """The command, after `ulimit` with these flags. Sizes are in KiB."""
    return execute("bash", "-c", f'ulimit {limit} && exec "$@"', "bash", ROOT / "tools/faultline",
                   *words, **options)
