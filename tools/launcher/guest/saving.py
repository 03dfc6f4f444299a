"""`run --save`: brings files out of the guest at the end. See kernel/instruments/saved_files.h."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from launcher.errors import UsageError
from launcher.output import writing

PIECE = 1 << 20


def checked_names(typed: Sequence[str]) -> list[str]:
    """Before the run, so that no work is lost to a name that cannot be saved."""
    names = list(dict.fromkeys(name.removeprefix("./") for name in typed))
    for name in names:
        if "/" in name or name in ("", ".", ".."):
            raise UsageError(f"--save needs the name of a file in the guest's working directory, "
                             f"with no folder; not '{name}'")
        if os.path.isdir(name):
            raise UsageError(f"--save cannot replace {name}, which is a folder here")
        folder = os.path.dirname(os.path.realpath(name))
        if not os.access(folder, os.W_OK):
            raise UsageError(f"--save cannot write {name}, because {folder} is not writable")
    return names


def write_list(names: Sequence[str], path: Path) -> Path:
    path.write_bytes(b"".join(os.fsencode(name) + b"\0" for name in names))
    return path


def save(names: Sequence[str], lines: Sequence[str], stream: IO[bytes]) -> list[str]:
    """Each file is saved whole, or not at all. Returns what went wrong with those that were not."""
    verdicts = [line.split("\t") for line in lines if line.startswith(("saved\t", "unsaved\t"))]
    failures, start = [], 0
    for name, (_, size, *reasons) in zip(names, verdicts):
        stream.seek(start)
        start += int(size)
        try:
            if not reasons:
                with writing.replacing(name) as file:
                    while stream.tell() < start:
                        file.write(stream.read(min(PIECE, start - stream.tell())))
        except OSError as error:
            reasons.append(error.strerror or str(error))
        failures += [f"{name} was not saved: {reason}" for reason in reasons]
    return failures
