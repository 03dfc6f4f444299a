"""Unpacks what a student or a course system has packed, within limits.

A member's name never becomes a path on the disk: each is written to a new file that has a number
for its name. So no name, and no link, can lead outside the folder.
"""

from __future__ import annotations

import contextlib
import itertools
import lzma
import os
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
ZIP_STARTS = (b"PK\3\4", b"PK\5\6", b"PK\7\10", b"PK00")  # a member, no member, or a part
UTF8_FLAG = 0x800
DAMAGE = (OSError, EOFError, ValueError, RuntimeError, tarfile.TarError, zlib.error, lzma.LZMAError)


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
    name: str  # a folder's ends with a slash
    size: int
    is_special: bool  # such as a link
    open: Callable[[], IO[bytes] | None]


class Contents(NamedTuple):
    files: dict[Path, Path]  # where each member now is, by its name
    folders: set[Path]  # some, and among them all that have no file in `files`
    refused: list[str]


def is_archive(path: Path) -> bool:
    return bool(ENDING.search(path.name))


def zip_members(path: Path) -> Iterator[Member]:
    with zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            name = member.filename
            if not member.flag_bits & UTF8_FLAG:  # macOS writes UTF-8 and does not say so
                with contextlib.suppress(UnicodeError):
                    name = name.encode("cp437").decode()
            yield Member(name, member.file_size, stat.S_ISLNK(member.external_attr >> 16),
                         lambda: archive.open(member))


def tar_members(path: Path) -> Iterator[Member]:
    with tarfile.open(path) as archive:
        for member in archive:
            yield Member(member.name + "/" * member.isdir(), member.size,
                         not (member.isfile() or member.isdir()),
                         lambda: archive.extractfile(member))
        # At a header that is damaged or cut off, tarfile stops as if the archive ended there.
        assert archive.fileobj
        archive.fileobj.seek(archive.offset)
        if archive.fileobj.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
            raise tarfile.ReadError


def copy_out(member: Member, most: int, folder: Path) -> Path:
    left = min(member.size, most)
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
        source = member.open()
        while source and left > 0 and (piece := source.read(min(left, 1 << 20))):
            left -= file.write(piece)
    return Path(file.name)


def members(path: Path) -> Iterator[Member]:
    """By how the file starts. The usual test for a zip looks at the end, and would find one that
    is inside a tar."""
    with path.open("rb") as file:
        is_zip = file.read(4) in ZIP_STARTS
    return zip_members(path) if is_zip else tar_members(path)


def unused(stem: str, is_taken: Callable[[str], bool]) -> str:
    """`ada`, or else `ada (2)`, and so on."""
    names = itertools.chain([stem], (f"{stem} ({number})" for number in itertools.count(2)))
    return next(itertools.filterfalse(is_taken, names))


def read(path: Path, budget: Budget, place: Callable[[Path, Member], Path | None]) -> Contents:
    """Of two members with one name, the later keeps it. Raises a ValueError that says why not."""
    files, folders, refused = found = Contents({}, set(), [])
    try:
        for member in members(path):
            budget.spend(member.size)
            name = Path(member.name.replace("\\", "/"))
            if name.is_absolute() or ".." in name.parts or member.is_special:
                refused.append(member.name)
            elif member.name.endswith(("/", "\\")):
                folders.add(name)
            elif name.parts and (where := place(name, member)):
                if name in files:
                    ending = match[0] if (match := ENDING.search(name.name)) else name.suffix
                    stem = unused(str(name).removesuffix(ending),
                                  lambda stem: Path(stem + ending) in files)
                    files[Path(stem + ending)] = files[name]
                files[name] = where
            else:
                folders.add(name.parent)
    except (tarfile.ReadError, zipfile.BadZipFile):
        raise ValueError("it is damaged, or is not an archive") from None
    except DAMAGE as error:
        raise ValueError("it needs a password" if "password" in str(error) else
                         getattr(error, "strerror", None) or error) from None
    return found


def unpack(path: Path, folder: Path, budget: Budget,
           bytes_wanted: Callable[[Path], int]) -> Contents:
    """It takes no more of a member than `bytes_wanted`."""
    return read(path, budget, lambda name, member: (
        copy_out(member, most, folder) if (most := bytes_wanted(name)) else None))


def listing(path: Path, budget: Budget) -> Contents:
    """Only the names: every file seems to be empty."""
    return read(path, budget, lambda *_: Path(os.devnull))
