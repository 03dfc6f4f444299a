"""Folders outside the source, for files that last one command and for the user's cache."""

from __future__ import annotations

import contextlib
import errno
import os
import re
from collections.abc import Iterator
from pathlib import Path

from launcher.errors import ToolError

PREFIX = "faultline-"
NO_ROOM = (errno.ENOSPC, errno.EDQUOT)


class Full(OSError):
    """As with any other OSError, the grader does not hold it against a student."""

    def __init__(self, place: str) -> None:
        super().__init__(f"the temporary folder {place} is full: make room there, or set TMPDIR "
                         "to another folder")


def usual_place() -> str:
    import tempfile

    return os.path.realpath(tempfile.gettempdir())


@contextlib.contextmanager
def using(place: Path | str | None = None) -> Iterator[str]:
    """Around work on files in the temporary folder, so that a lack of room there is named.
    An error with one of the user's files says which, and passes through."""
    place = os.path.realpath(place or usual_place())
    try:
        yield place
    except OSError as error:
        is_ours = not error.filename or str(error.filename).startswith(f"{place}/{PREFIX}")
        if error.errno in NO_ROOM and is_ours:
            raise Full(place) from None
        raise


@contextlib.contextmanager
def folder(inside: Path | str | None = None) -> Iterator[Path]:
    """A new one that only this user can enter. It goes when the `with` ends."""
    import tempfile

    with using(inside) as place, tempfile.TemporaryDirectory(prefix=PREFIX, dir=place) as name:
        yield Path(name)


def plain_place() -> str:
    """The temporary folder, unless its path is long or has marks in it. A socket's path must be
    short, and commas and colons mean something to QEMU and gdb."""
    usual = usual_place()
    return usual if re.fullmatch(r"[\w/.-]{1,60}", usual, re.ASCII) else "/tmp"


def runs_programs(place: Path | str) -> bool:
    """Shared servers often mount their temporary folder noexec, and some their homes."""
    return not os.statvfs(place).f_flag & getattr(os, "ST_NOEXEC", 0)


def cache() -> Path:
    """The user's own, or for an account with no home, a private one among the temporary files."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "faultline")
    private = f"{PREFIX}cache-{os.geteuid()}"
    for place in usual, Path(usual_place(), private), Path("/var/tmp", private):
        with contextlib.suppress(OSError):
            place.mkdir(mode=0o700, parents=True, exist_ok=True)
            if (place.lstat().st_uid == os.geteuid() and os.access(place, os.W_OK)
                    and runs_programs(place)):
                return place.resolve()
    raise ToolError(f"cannot build in {usual}: set XDG_CACHE_HOME to a folder of your own, from "
                    "which programs can run")


def build_folder() -> contextlib.AbstractContextManager[Path]:
    """Like `folder`, for programs that are to be built and run there."""
    return folder(None if runs_programs(usual_place()) else cache())
