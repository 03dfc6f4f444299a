"""Keeps every core busy, with a thread for each. The threads mostly wait for other programs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from launcher.host import limits, waiting

Piece = TypeVar("Piece")

MOST_THREADS = 1024 // (2 * limits.JOB_DESCRIPTORS)  # select takes no descriptor from 1024 up
LOOK_SECONDS = 0.1


def do_each(work: Callable[[Piece], None], pieces: Iterable[Piece],
            meanwhile: Callable[[], None]) -> None:
    """Starts the pieces in their order, and calls `meanwhile` often in our own thread.

    If several raise, the earliest piece's error comes out, so it does not depend on chance.
    However this ends, even by Ctrl-C, every thread has cleaned up and ended first."""
    with waiting.alarm() as call_off, \
            ThreadPoolExecutor(min(limits.jobs(), MOST_THREADS)) as threads:
        try:
            for started in [threads.submit(work, piece) for piece in pieces]:
                while wait([started], LOOK_SECONDS).not_done:
                    meanwhile()
                started.result()
                meanwhile()
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            call_off()
