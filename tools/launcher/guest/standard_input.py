"""Our standard input, as the guest's programs get it."""

from __future__ import annotations

import os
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
    """Gives several runs the same input, though it can be read only once."""

    def __init__(self, source: Reader = read) -> None:
        self.source = source
        self.pieces: list[bytes] = []

    def from_the_start(self) -> Reader:
        unread = list(self.pieces)

        def read_piece(size: int, deadline: Deadline) -> bytes:
            if unread:
                return unread.pop(0)
            self.pieces.append(self.source(size, deadline))
            return self.pieces[-1]

        return read_piece
