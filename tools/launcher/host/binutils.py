"""Runs the tools that come with the guest's linker."""

from __future__ import annotations

import os
import shutil
import subprocess

PREFIXES = ("i686-elf-", "i686-linux-gnu-", "")


def find(tool: str) -> str | None:
    return next(filter(None, (shutil.which(prefix + tool) for prefix in PREFIXES)), None)


def run(tool: str, *words: str, feed: str = "") -> str:
    """What it prints, even if it fails; or nothing, if it is not installed."""
    path = find(tool)
    if not path:
        return ""
    return os.fsdecode(subprocess.run([path, *words], input=feed.encode(), capture_output=True,
                                      env={**os.environ, "LC_ALL": "C"}).stdout)
