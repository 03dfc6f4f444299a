"""Writing what the user asked for: to a descriptor, or to a file that appears only when whole."""

from __future__ import annotations

import contextlib
import os
import re
import select
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from launcher.output import progress


def writer(descriptor: int) -> Callable[[bytes], None]:
    """Unbuffered, so that a program's output and its errors stay in order."""

    def write(data: bytes) -> None:
        if data and os.isatty(descriptor):
            progress.give_way_to(data)
        while data:
            select.select([], [descriptor], [])
            data = data[os.write(descriptor, data):]

    return write


def is_stream(name: str) -> bool:
    """A pipe, a device, or another name for a descriptor of ours, which may be a plain file's."""
    return bool(re.match(r"/dev/(fd/|std)|/proc/", os.path.abspath(name))
                or os.path.exists(name) and not os.path.isfile(name))


@contextlib.contextmanager
def replacing(name: str) -> Iterator[IO[bytes]]:
    """An earlier file of that name is kept unless the `with` ends well. Links are followed."""
    path = Path(os.path.realpath(name))
    if is_stream(name):
        with open(name, "wb") as file:
            yield file
        return
    draft = path.with_name(f".faultline-{os.getpid()}")
    try:
        file = draft.open("wb")
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None
    try:
        with file:
            yield file
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
