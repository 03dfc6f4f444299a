"""Keeps the start and the end of what a test writes to standard error, however much that is."""

from __future__ import annotations

import os
import sys
import threading

KEPT_BYTES = 4096  # at each end
KEPT_LINES = 10


class Eavesdropper:
    """Within a `with`, it takes the place of standard error, for child processes too."""

    def __init__(self) -> None:
        self.start = self.end = b""
        self.whole = True

    def listen(self, pipe: int) -> None:
        while text := os.read(pipe, 1 << 16):
            room = KEPT_BYTES - len(self.start)
            self.start += text[:room]
            self.whole &= len(self.end) + len(text[room:]) <= KEPT_BYTES
            self.end = (self.end + text[room:])[-KEPT_BYTES:]
        os.close(pipe)

    def __enter__(self) -> Eavesdropper:
        ours, theirs = os.pipe()
        self.real = os.dup(2)
        os.dup2(theirs, 2)
        os.close(theirs)
        self.listener = threading.Thread(target=self.listen, args=[ours], daemon=True)
        self.listener.start()
        return self

    def __exit__(self, *_: object) -> None:
        sys.stderr.flush()
        os.dup2(self.real, 2)
        os.close(self.real)
        self.listener.join()

    def excerpt(self) -> str:
        gap = b"" if self.whole else b"\n...\n"
        lines = (self.start + gap + self.end).decode(errors="replace").splitlines()
        if len(lines) > 2 * KEPT_LINES + 1:
            lines[KEPT_LINES:-KEPT_LINES] = ["..."]
        return "\n".join(lines)
