"""Remembers if make found some targets up to date, since asking it takes longer than a short run.

A receipt has make's exit status, and lists files and folders with the time of their last change. It
holds while every one of those times is the same. A folder's time changes when a file comes or goes.
"""

from __future__ import annotations

import contextlib
import os
import re
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from launcher.host import tree

# Receipts are only for these targets, and SOURCES has all that their rules name.
TARGETS = r"build/((sim|host|user)/[^/.]+|(kernel|fast)/[^/]+\.elf|firmware\.bin|guest/joined\.o)"
SOURCES = ("Makefile", "linker.ld", "mk", "boot", "drivers", "kernel", "lib", "mm", "user",
           "tools/explain", "tools/reader", "tools/sim", "tools/translate", "build/cflags")
OBJECT_FOLDERS = ("build/host", "build/guest")


def place(targets: Sequence[str]) -> Path:
    return tree.workspace() / f"build/receipts/{zlib.crc32(ascii(targets).encode()):08x}"


def text_for(targets: Sequence[str], names: Sequence[str]) -> bytes:
    """As things are now. The first line is the targets, and each other is times and a name.
    A program can set the first time back, and some file systems do not keep the second."""
    folder, lines = f"{tree.workspace()}/", [ascii(targets)]
    for name in names:
        try:
            file = os.stat(name if name.startswith("/") else folder + name)
            lines.append(f"{file.st_mtime_ns},{file.st_ctime_ns} {name}")
        except OSError:
            lines.append(f"missing {name}")
    return os.fsencode("\n".join(lines))


def answer(targets: Sequence[str]) -> int | None:
    """What make said, if the receipt still holds."""
    with contextlib.suppress(OSError):
        status, _, kept = place(targets).read_bytes().partition(b" ")
        names = [line.partition(" ")[2] for line in os.fsdecode(kept).split("\n")[1:]]
        if kept == text_for(targets, names):
            return int(status)
    return None


def all_in(top: str) -> Iterator[str]:
    """A file, or a folder and what it holds."""
    yield top
    for folder, folders, files in os.walk(tree.workspace() / top, followlinks=True):
        relative = os.path.relpath(folder, tree.workspace())
        yield from (f"{relative}/{name}" for name in [*folders, *files])


def included_files() -> set[str]:
    """By the compiler's lists. A student's file may include one that is not among SOURCES."""
    lists = [name for top in OBJECT_FOLDERS for name in all_in(top) if name.endswith(".d")]
    text = os.fsdecode(b"".join((tree.workspace() / name).read_bytes() for name in lists))
    return {re.sub(r"\\([ #])|\$(\$)", r"\1\2", escaped)
            for escaped in set(re.findall(r"(?m)^(.+):$", text))}


def draft(targets: Sequence[str]) -> bytes | None:
    """Call it before asking make, so that a change made meanwhile spoils the receipt."""
    if not all(re.fullmatch(TARGETS, target) for target in targets):
        return None
    names = included_files().union(targets, *map(all_in, SOURCES))
    return text_for(targets, sorted(names))


def keep(targets: Sequence[str], status: int, text: bytes) -> None:
    """A receipt that was cut short would hold too easily, so it appears only when whole."""
    file = place(targets)
    with contextlib.suppress(OSError):  # the disk may be full, and make can be asked again
        file.parent.mkdir(exist_ok=True)
        whole = file.with_suffix(f".{os.urandom(4).hex()}")
        whole.write_bytes(b"%d " % status + text)
        whole.replace(file)
