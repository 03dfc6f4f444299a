"""What the guest boots with: its archive of files, and its disks.

`python3 -m launcher.guest.images archive OUTPUT PROGRAM...` and `... swap OUTPUT` make those of
the ISO.
"""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO

PAGE = 4096
SWAP_SIGNATURE = b"FAULTLINE SWAP 1"
DEFAULT_SWAP = 2 << 30  # sparse, so it costs only what is written
ISO_SWAP = 256 << 20
MOST_SWAP = (4 << 30) - PAGE


def write_archive(output: IO[bytes], files: Mapping[str, Path]) -> None:
    """In cpio's "newc" format, which kernel/archive.c reads."""

    def pad() -> None:
        output.write(bytes(-output.tell() % 4))

    def write_header(name: str, size: int) -> None:
        text = os.fsencode(name) + b"\0"
        fields = 0, 0o100555, 0, 0, 1, 0, size, 0, 0, 0, 0, len(text), 0
        output.write(b"070701" + b"%08x" * len(fields) % fields + text)
        pad()

    for name, path in files.items():
        with path.open("rb") as file:
            header_at = output.tell()
            write_header(name, 0)
            start = output.tell()
            shutil.copyfileobj(file, output)  # a pipe's size is known only now
        end = output.tell()
        output.seek(header_at)
        write_header(name, end - start)
        output.seek(end)
        pad()
    write_header("TRAILER!!!", 0)
    output.flush()


def in_bin(programs: Iterable[Path]) -> dict[str, Path]:
    return {f"bin/{program.name}": program for program in programs}


def write_disk(output: IO[bytes], signature: bytes, size: int) -> None:
    """A sparse disk: a page for the signature, and then `size` bytes."""
    output.write(signature)
    output.truncate(PAGE + size)
    output.flush()


def main(kind: str, path: str, *programs: str) -> None:
    with open(path, "wb") as output:
        if kind == "archive":
            write_archive(output, in_bin(map(Path, programs)))
        else:
            write_disk(output, SWAP_SIGNATURE, ISO_SWAP)


if __name__ == "__main__":
    main(*sys.argv[1:])
