"""Our standard input, as the guest's programs get it."""

from __future__ import annotations

import itertools
import os
import threading
from collections.abc import Callable

from launcher.guest.machine import Deadline

Reader = Callable[[int, Deadline], bytes]


def read(size: int, deadline: Deadline) -> bytes:
    """A full `size`, so that the guest's reads do not depend on how fast the data comes. Only a
    terminal's lines go as they are typed."""
    data = b""
    while len(data) < size:
        try:
            more = os.read(deadline.wait_for(0)[0], size - len(data))
        except TimeoutError:
            raise
        except OSError:  # it is closed, or not for reading
            break
        data += more
        if not more or os.isatty(0):
            break
    return data


class Replay:
    """Gives several runs the same input, though it can be read only once. They may overlap."""

    def __init__(self, source: Reader = read) -> None:
        self.source = source
        self.pieces: list[bytes] = []
        self.reading = threading.Lock()

    def from_the_start(self) -> Reader:
        numbers = itertools.count()

        def read_piece(size: int, deadline: Deadline) -> bytes:
            number = next(numbers)
            with self.reading:
                if number == len(self.pieces):
                    self.pieces.append(self.source(size, deadline))
            return self.pieces[number]

        return read_piece
