"""Writing what the user asked for: to a descriptor, or to a file that appears only when whole."""

from __future__ import annotations

import contextlib
import io
import os
import re
import select
import shutil
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from launcher.errors import UsageError
from launcher.output import progress


@contextlib.contextmanager
def naming(name: str) -> Iterator[None]:
    """Has an error say which of the user's files it is about."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None


def writer(descriptor: int) -> Callable[[bytes], None]:
    """Unbuffered, so that a program's output and its errors stay in order."""

    def write(data: bytes) -> None:
        if data and os.isatty(descriptor):
            progress.give_way_to(data)
        while data:
            select.select([], [descriptor], [])
            with naming("standard output" if descriptor == 1 else "standard error"):
                data = data[os.write(descriptor, data):]

    return write


def is_stream(name: str) -> bool:
    """A pipe, a device, or another name for a descriptor of ours, which may be a plain file's."""
    return bool(re.match(r"/dev/(fd/|std)|/proc/", os.path.abspath(name))
                or os.path.exists(name) and not os.path.isfile(name))


def identity(file: str | int) -> object:
    """The same for all the names and descriptors of one file, even before it is made."""
    try:
        found = os.stat(file)
    except OSError:
        return os.path.realpath(file) if isinstance(file, str) else file
    return found.st_dev, found.st_ino


def check_apart(outputs: Iterable[tuple[str, str]], inputs: Iterable[str | None] = ()) -> None:
    """Refuses outputs, each a flag and a file's name, of which one would replace another file of
    the command: one that it reads, prints to, or writes for another flag."""
    read = {identity(name): name for name in inputs if name}
    if "-" in read.values():
        read[identity(0)] = "standard input"
    written = {identity(2): "standard error", identity(1): "standard output"}
    for flag, name in outputs:
        if is_stream(name):
            continue
        file = identity(name)
        if file in read:
            raise UsageError(f"{flag} would overwrite {read[file]}, which the command reads")
        if file in written:
            raise UsageError(f"{written[file]} and {flag} would both write {name}")
        written[file] = flag


class Output(io.FileIO):
    """Its errors give the name that the user knows."""

    def __init__(self, file: Path | str | int, mode: str, known_as: str) -> None:
        with naming(known_as):
            super().__init__(file, mode)
        self.known_as = known_as

    def write(self, data: Any) -> int:
        with naming(self.known_as):
            return super().write(data)


def open_stream(name: str) -> Output:
    """If we print there too, opening it again would empty it, or write over what is printed."""
    ours = [descriptor for descriptor in (1, 2) if identity(descriptor) == identity(name)]
    return Output(os.dup(ours[0]) if ours else name, "w", name)


@contextlib.contextmanager
def replacing(name: str) -> Iterator[IO[bytes]]:
    """An earlier file of that name is kept unless the `with` ends well. Links are followed."""
    if is_stream(name):
        with io.BufferedWriter(open_stream(name)) as file:
            yield file
        return
    path = Path(os.path.realpath(name))
    draft = path.with_name(f".faultline-{os.urandom(8).hex()}")
    file = io.BufferedWriter(Output(draft, "x", name))
    try:
        with file:
            yield file
        with naming(name):
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
