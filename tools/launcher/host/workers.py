"""Keeps every core busy, with a thread for each. The threads mostly wait for other programs."""

from __future__ import annotations

import resource
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from launcher.host import limits, waiting

Piece = TypeVar("Piece")

THREAD_DESCRIPTORS = 24  # while it starts QEMU
MOST_DESCRIPTORS = 1024  # that select can take
LOOK_SECONDS = 0.1


def thread_count() -> int:
    descriptors = min(limits.of(resource.RLIMIT_NOFILE), MOST_DESCRIPTORS)
    return max(1, min(limits.jobs(), descriptors // THREAD_DESCRIPTORS - 1))


def do_each(work: Callable[[Piece], None], pieces: Iterable[Piece],
            meanwhile: Callable[[], None]) -> None:
    """Starts the pieces in their order, and calls `meanwhile` often in our own thread.

    If several raise, the earliest piece's error comes out, so it does not depend on chance.
    However this ends, even by Ctrl-C, every thread has cleaned up and ended first."""
    with waiting.alarm() as call_off, ThreadPoolExecutor(thread_count()) as threads:
        try:
            for started in [threads.submit(work, piece) for piece in pieces]:
                while wait([started], LOOK_SECONDS).not_done:
                    meanwhile()
                started.result()
                meanwhile()
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            call_off()
