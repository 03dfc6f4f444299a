"""Does pieces of work in a process each. A fork is much quicker than starting Python again.

Only for a process that has no threads.
"""

from __future__ import annotations

import os
import select
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Child(NamedTuple):
    pid: int
    number: int  # of its piece of work
    answer: bytearray


def start(work: Callable[[str], str], piece: str) -> tuple[int, int]:
    """The child's pid, and a pipe that brings its answer."""
    ours, theirs = os.pipe()
    if pid := os.fork():
        os.close(theirs)
        return pid, ours
    try:
        with open(theirs, "wb") as pipe:
            pipe.write(work(piece).encode())
        os._exit(0)
    finally:
        os._exit(1)


def each_apart(work: Callable[[str], str], pieces: Sequence[str], jobs: int) -> list[str | None]:
    """The answers, with None where the process was killed or `work` raised."""
    answers: list[str | None] = [None] * len(pieces)
    waiting, running = list(enumerate(pieces)), dict[int, Child]()
    while waiting or running:
        while waiting and len(running) < jobs:
            number, piece = waiting.pop(0)
            pid, pipe = start(work, piece)
            running[pipe] = Child(pid, number, bytearray())
        for pipe in select.select(list(running), [], [])[0]:
            if more := os.read(pipe, 1 << 16):
                running[pipe].answer.extend(more)
            else:
                os.close(pipe)
                child = running.pop(pipe)
                if os.waitpid(child.pid, 0)[1] == 0:
                    answers[child.number] = child.answer.decode()
    return answers
