"""The host's end of the link to the kernel, which drivers/link.c describes."""

from __future__ import annotations

import enum
import os
import struct
from collections.abc import Callable, Mapping
from typing import IO

from launcher.guest import images

SIGNATURE = b"FAULTLINE LINK 1"
LETTER_AT = images.PAGE
LETTER_BYTES = 32 * images.PAGE
WORD = struct.Struct("<I")


class Stream(enum.IntEnum):
    STDIN = 0
    STDOUT = 1
    STDERR = 2
    NOTES = 3
    RESULTS = 4
    TRACE = 5
    EVENTS = 6
    FILES = 7
    PRINTF = 8
    PROGRESS = 9
    FILM = 10
    PROFILE = 11
    NAMES = 12
    RULES = 13


Sink = Callable[[bytes], object]
Source = Callable[[int], bytes]  # gives at most so many


def write_disk(disk: IO[bytes]) -> None:
    images.write_disk(disk, SIGNATURE, LETTER_BYTES)


def answer(disk: IO[bytes], sinks: Mapping[Stream, Sink], sources: Mapping[Stream, Source]) -> None:
    """Delivers the letter on the disk, and leaves there any input that it asks for."""
    [length] = WORD.unpack(os.pread(disk.fileno(), WORD.size, LETTER_AT))
    letter = os.pread(disk.fileno(), length, LETTER_AT + WORD.size)
    at = 0
    while at < len(letter):
        number, size = divmod(WORD.unpack_from(letter, at)[0], 1 << 24)
        at += WORD.size + size
        if number in sources:
            data = sources[Stream(number)](*WORD.unpack(letter[at - size:at]))
            os.pwrite(disk.fileno(), WORD.pack(len(data)) + data, LETTER_AT)
        elif number in sinks:
            sinks[Stream(number)](letter[at - size:at])
