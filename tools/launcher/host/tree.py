"""Where the source is, and where it gets built.

A checkout builds in place. A copy that is installed, read-only or mounted noexec is mirrored into
the user's cache folder and built there, so that make only ever sees relative paths.
"""

from __future__ import annotations

import contextlib
import errno
import fcntl
import functools
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from launcher.errors import ToolError
from launcher.host import scratch

SOURCE = Path(__file__).resolve().parents[3]
INSTALLED_MARK = ".installed"  # `make install` leaves this file
HANDOUT_MARK = "labs/handout.json"  # and `faultline handout` this one
NOT_SOURCE = (r"build|compile_commands\.json|\.git|\.installed|\.?venv"
              r"|(.*/)?(__pycache__|\.hypothesis|\.(\w+_)?cache)")


def find_in(file: str, pattern: str) -> str:
    """The first group of `pattern` in a source file: a fact that then needs no second copy."""
    match = re.search(pattern, (SOURCE / file).read_text("utf-8", "replace"), re.MULTILINE)
    if not match:
        raise ToolError(f"{SOURCE / file} has no line that matches {pattern}")
    return match[1]


@functools.cache
def constant(header: str, name: str) -> int:
    """The number that a C header gives a name, by #define or in an enum."""
    return int(find_in(header, rf"\b{name} +=? *(0x[0-9a-f]+|\d+)"), 0)


@contextlib.contextmanager
def locked(folder: Path, shared: bool = False) -> Iterator[None]:
    """Keeps other faultline commands out of `folder`; with `shared`, only those that change it."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / ".lock", "a+b") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_SH if shared else fcntl.LOCK_EX)
        except OSError as error:  # some network file systems have no locks
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP):
                raise
        yield


@functools.cache
def stray_marks() -> re.Pattern[str]:
    marks = find_in("mk/sources.mk", r"^STRAY_MARKS := (.*)").split()
    return re.compile("|".join(map(re.escape, [" ", *marks])))


def is_stray(name: str) -> bool:
    """Such as ._clock.c or `clock 2.c`, which other systems and editors leave beside clock.c."""
    return name.startswith(".") or bool(stray_marks().search(name))


def stems_in(folder: str, suffix: str) -> list[str]:
    """The names of a folder's source files, as the Makefile finds them, less their suffix."""
    present = os.listdir(SOURCE / folder) if (SOURCE / folder).is_dir() else []
    return sorted(name.removesuffix(suffix) for name in present
                  if name.endswith(suffix) and not is_stray(name))


def source_files(folder: str = "") -> Iterator[str]:
    """Relative paths, without anything that git, make or another tool has left in the tree."""
    for entry in sorted(os.scandir(SOURCE / folder), key=lambda entry: entry.name):
        path = os.path.join(folder, entry.name)
        if re.fullmatch(NOT_SOURCE, path):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from source_files(path)
        elif entry.is_file():
            yield path


def copy_files(names: Iterable[str], destination: Path) -> None:
    """The copies are new and writable, whatever the source is."""
    for name in names:
        (destination / name).parent.mkdir(parents=True, exist_ok=True)
        (destination / name).write_bytes((SOURCE / name).read_bytes())
        (destination / name).chmod(mode_of(name))


def mode_of(name: str) -> int:
    """A script is known by its first line, since the source may have lost its modes."""
    with open(SOURCE / name, "rb") as file:
        return 0o755 if file.read(2) == b"#!" else 0o644


def mirror() -> Path:
    """A writable copy of the source, made afresh whenever the source has changed."""
    home = scratch.cache() / f"{zlib.crc32(bytes(SOURCE)):08x}"
    copy, stamp = home / "tree", home / "stamp"
    files = {name: os.stat(os.path.join(SOURCE, name)) for name in source_files()}
    state = ascii([(name, file.st_size, file.st_ctime_ns) for name, file in files.items()])
    with locked(home):
        if not (copy.exists() and stamp.exists() and stamp.read_text() == state):
            import shutil

            stamp.unlink(missing_ok=True)
            shutil.rmtree(copy, ignore_errors=True)
            copy_files(files, copy)
            stamp.write_text(state)
    return copy


@functools.cache
def workspace() -> Path:
    """The folder to run make in."""
    written = [path for path in (SOURCE, SOURCE / "build", SOURCE / "build/.lock") if path.exists()]
    usable = all(os.access(path, os.W_OK) and scratch.runs_programs(path) for path in written)
    return SOURCE if usable and not (SOURCE / INSTALLED_MARK).exists() else mirror()
