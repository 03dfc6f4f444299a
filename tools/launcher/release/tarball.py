"""Packs the source for a release."""

from __future__ import annotations

import os
import shutil
import subprocess
import tarfile
from pathlib import Path

from launcher import VERSION
from launcher.host import project, tree


def released_files() -> list[str]:
    """In a checkout, only what git tracks: a release takes no half-written policy with it."""
    names = project.files()
    if not ((tree.SOURCE / ".git").exists() and shutil.which("git")):
        return names
    listing = subprocess.run(["git", "ls-files", "-z"], cwd=tree.SOURCE, stdout=subprocess.PIPE,
                             check=True)
    return sorted(set(names) & set(os.fsdecode(listing.stdout).split("\0")))


def write(folder: Path) -> Path:
    top = f"faultline-{VERSION}"
    path = folder / f"{top}.tar.gz"
    folder.mkdir(exist_ok=True)
    with tarfile.open(path, "w:gz") as archive:
        for name in released_files():
            status = (tree.SOURCE / name).stat()
            member = tarfile.TarInfo(f"{top}/{name}")
            member.size, member.mtime = status.st_size, int(status.st_mtime)
            member.mode = tree.mode_of(name)
            with open(tree.SOURCE / name, "rb") as file:
                archive.addfile(member, file)
    return path
