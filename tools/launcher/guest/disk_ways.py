"""How QEMU reaches the files that are the guest's disks. The guest sees the same disks either way.

Usually QEMU hands each request to another thread, and that costs more than the request itself.
Linux has two ways to spare it that. Only trying tells whether QEMU and the host have them.
"""

from __future__ import annotations

import contextlib
import functools
import os
import re
import sys
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from launcher.errors import ToolError
from launcher.host import limits

Answer = TypeVar("Answer")


class Way(NamedTuple):
    options: str  # for -drive
    in_memory: bool = False  # the file is not in the temporary folder


# From Linux 6.6 on. Reads and writes are both done by the thread that asks for them.
DIRECT = Way(",cache.direct=on,aio=native", in_memory=True)
RING = Way(",aio=io_uring")  # that is so for reads alone
THREADS = Way("")

# QEMU's complaint names the option or the device that it could not set up.
ABOUT_A_DISK = re.compile(r"-drive|\b(ide|virtio|aio|io_uring|O_DIRECT)\b", re.IGNORECASE)

refused: set[Way] = set()


class Refused(ToolError):
    """QEMU did not start, because of a disk. Another way may work."""


def worth_trying(disk_bytes: int) -> list[Way]:
    """Under a tight limit, the host may fail a request later on, when it is too late to change."""
    if sys.platform != "linux" or limits.AT_START:
        return []
    has_room = hasattr(os, "memfd_create") and limits.spare_memory() >= 2 * disk_bytes
    return [way for way in [*[DIRECT] * has_room, RING] if way not in refused]


@functools.cache
def memory_can_be_direct() -> bool:
    """Asking the host is quicker than having QEMU find out."""
    with contextlib.ExitStack() as stack, contextlib.suppress(OSError):
        descriptor = os.memfd_create("faultline-trial")
        stack.callback(os.close, descriptor)
        os.close(os.open(f"/dev/fd/{descriptor}", os.O_RDWR | os.O_DIRECT))
        return True
    return False


def memory_file() -> int:
    """A descriptor for DIRECT."""
    if not memory_can_be_direct():
        raise Refused
    return os.memfd_create("faultline-disk")


def by_the_fastest(disk_bytes: int, attempt: Callable[[Way], Answer],
                   few_requests: bool = False) -> Answer:
    """Goes on to the next way whenever `attempt` raises Refused."""
    for way in worth_trying(disk_bytes):
        if way is DIRECT and few_requests:  # Linux takes some 30 ms to end a process that used it
            continue
        with contextlib.suppress(Refused):
            return attempt(way)
        refused.add(way)
    return attempt(THREADS)
