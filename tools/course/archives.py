"""Unpacks what a student or a course system has packed, within limits.

A member's name never becomes a path on the disk: each is written to a new file that has a number
for its name. So no name, and no link, can lead outside the folder.
"""

from __future__ import annotations

import contextlib
import lzma
import re
import stat
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

ENDING = re.compile(r"\.(zip|tar|tgz|tar\.(gz|bz2|xz))$", re.IGNORECASE)
OTHER_ENDING = re.compile(r"\.(7z|rar|gz)$", re.IGNORECASE)
UTF8_FLAG = 0x800
DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, tarfile.TarError,
          zlib.error, lzma.LZMAError)


class Budget:
    """What may still be unpacked. An archive inside an archive uses the same one."""

    def __init__(self, mib: int, members: int) -> None:
        self.limit = f"{mib:,} MiB or {members:,} files"
        self.bytes, self.members = mib << 20, members

    def spend(self, size: int) -> None:
        self.bytes -= size
        self.members -= 1
        if self.bytes < 0 or self.members < 0:
            raise ValueError(f"it passes the limit of {self.limit} when unpacked")


class Member(NamedTuple):
    name: str
    size: int
    is_plain: bool
    open: Callable[[], IO[bytes] | None]


def is_archive(path: Path) -> bool:
    return bool(ENDING.search(path.name))


def zip_members(path: Path) -> Iterator[Member]:
    with zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            name = member.filename
            if not member.flag_bits & UTF8_FLAG:  # macOS writes UTF-8 and does not say so
                with contextlib.suppress(UnicodeError):
                    name = name.encode("cp437").decode()
            if not member.is_dir():
                yield Member(name, member.file_size, not stat.S_ISLNK(member.external_attr >> 16),
                             lambda: archive.open(member))


def tar_members(path: Path) -> Iterator[Member]:
    with tarfile.open(path) as archive:
        for member in archive:
            if not member.isdir():
                yield Member(member.name, member.size, member.isfile(),
                             lambda: archive.extractfile(member))


def copy_out(member: Member, most: int, folder: Path) -> Path:
    left = min(member.size, most)
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
        source = member.open()
        while source and left > 0 and (piece := source.read(min(left, 1 << 20))):
            left -= file.write(piece)
    return Path(file.name)


def unpack(path: Path, folder: Path, budget: Budget,
           bytes_wanted: Callable[[Path], int]) -> tuple[dict[Path, Path], list[str]]:
    """Where each member now is, by its name; and the names of those that were refused. It takes no
    more of a member than `bytes_wanted`. Raises a ValueError that says why it cannot."""
    files, refused = {}, []
    try:
        for member in zip_members(path) if zipfile.is_zipfile(path) else tar_members(path):
            budget.spend(member.size)
            name = Path(member.name.replace("\\", "/"))
            if name.is_absolute() or ".." in name.parts or not member.is_plain:
                refused.append(member.name)
            elif name.parts and bytes_wanted(name):
                files[name] = copy_out(member, bytes_wanted(name), folder)
    except tarfile.ReadError:
        raise ValueError("it is damaged, or is not an archive") from None
    except DAMAGE as error:
        raise ValueError("it needs a password" if "password" in str(error) else
                         getattr(error, "strerror", None) or error) from None
    return files, refused
