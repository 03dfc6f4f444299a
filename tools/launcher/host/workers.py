"""Keeps every core busy, with a thread for each. The threads mostly wait for other programs."""

from __future__ import annotations

import contextlib
import resource
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, NamedTuple, TypeVar

from launcher.host import limits, waiting

Piece = TypeVar("Piece")
Answer = TypeVar("Answer")

THREAD_DESCRIPTORS = 24  # while it starts QEMU
MOST_DESCRIPTORS = 1024  # that select can take
LOOK_SECONDS = 0.1


def thread_count() -> int:
    descriptors = min(limits.of(resource.RLIMIT_NOFILE), MOST_DESCRIPTORS)
    return max(1, min(limits.jobs(), descriptors // THREAD_DESCRIPTORS - 1))


class Team(NamedTuple):
    """Work starts in the order in which it is given."""

    threads: ThreadPoolExecutor
    meanwhile: Callable[[], None]

    def wait_a_moment(self, started: Future[Any]) -> bool:
        """Whether it is done."""
        is_done = not wait([started], LOOK_SECONDS).not_done
        self.meanwhile()
        return is_done

    def finish(self, started: Future[Answer]) -> Answer:
        while not self.wait_a_moment(started):
            pass
        return started.result()

    def do_each(self, work: Callable[[Piece], None], pieces: Iterable[Piece]) -> None:
        """If several raise, the earliest piece's error comes out, so it does not depend on
        chance."""
        for started in [self.threads.submit(work, piece) for piece in pieces]:
            self.finish(started)


@contextlib.contextmanager
def team(meanwhile: Callable[[], None]) -> Iterator[Team]:
    """While it waits, it calls `meanwhile` often in our own thread.
    However the `with` ends, even by Ctrl-C, every thread has cleaned up and ended first."""
    with waiting.alarm() as call_off, ThreadPoolExecutor(thread_count()) as threads:
        try:
            yield Team(threads, meanwhile)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            call_off()
