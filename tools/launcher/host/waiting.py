"""Waits for descriptors, in a way that the main thread can cut short.

Ctrl-C reaches only the main thread. It passes the news on, so that the others too leave through
every `finally`, and end their programs and delete their files.
"""

from __future__ import annotations

import contextlib
import os
import select
from collections.abc import Callable, Iterable, Iterator

alarms: list[int] = []  # a descriptor here can be read once the work has been called off


class CalledOff(BaseException):
    """Like SystemExit, it is no failure for anyone to catch."""


def until_ready(to_read: Iterable[int], to_write: Iterable[int] = (),
                seconds: float | None = None) -> list[int]:
    """Those that are ready: none, if `seconds` pass first."""
    readable, writable, _ = select.select([*to_read, *alarms], to_write, [], seconds)
    if set(readable) & set(alarms):
        raise CalledOff
    return [*readable, *writable]


@contextlib.contextmanager
def alarm() -> Iterator[Callable[[], object]]:
    """Gives a function that ends every wait, now and until the `with` ends."""
    heard, rung = os.pipe()
    alarms.append(heard)
    try:
        yield lambda: os.write(rung, b"!")
    finally:
        alarms.remove(heard)
        os.close(heard)
        os.close(rung)
