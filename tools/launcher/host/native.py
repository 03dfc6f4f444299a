"""Runs the host programs that make builds: a simulator, prepare, explain and the like.

It does without the subprocess module, which takes longer to import than they take to run.
"""

from __future__ import annotations

import contextlib
import os
import signal
import sys
from collections.abc import Iterable, Iterator, Mapping
from io import FileIO
from pathlib import Path

from launcher.errors import ToolError, UsageError
from launcher.host import limits, scratch, tree, waiting

INPUT, OUTPUT, ERRORS, PRINTF = range(4)  # the program's descriptors


@contextlib.contextmanager
def pipe() -> Iterator[tuple[FileIO, FileIO]]:
    """The end to read, and the end to write."""
    ends = os.pipe()
    with FileIO(ends[0], "r") as reading, FileIO(ends[1], "w") as writing:
        yield reading, writing


def place_to_print(wanted: bool) -> FileIO:
    with contextlib.suppress(OSError):  # our standard error may be closed
        if wanted:
            return FileIO(os.dup(ERRORS), "w")
    return FileIO(os.devnull, "w")


def start(command: list[str], files: Mapping[int, FileIO]) -> int:
    """Returns its pid. It gets the files as those descriptors, and we close them."""
    pid = os.posix_spawn(command[0], command, {**os.environb, b"FAULTLINE_PRINTF": b"%d" % PRINTF},
                         file_actions=[(os.POSIX_SPAWN_DUP2, file.fileno(), number)
                                       for number, file in sorted(files.items())],
                         setsigdef=[signal.SIGPIPE, signal.SIGXFSZ])  # which Python ignores
    for file in files.values():
        file.close()
    return pid


def converse(feed: Iterable[bytes], to_write: FileIO, *to_read: FileIO) -> list[str]:
    """All that each pipe brings. We read while we feed, or each side might wait for the other."""
    heard = {file.fileno(): bytearray() for file in to_read}
    still_open = set(heard)

    def listen(*or_until_writable: int) -> None:
        for ready in still_open.intersection(waiting.until_ready(still_open, or_until_writable)):
            heard[ready] += (more := os.read(ready, 1 << 16))
            if not more:
                still_open.remove(ready)

    os.set_blocking(to_write.fileno(), False)
    with contextlib.suppress(BrokenPipeError), to_write:
        for unsent in map(memoryview, feed):
            while unsent:
                listen(to_write.fileno())
                unsent = unsent[to_write.write(unsent) or 0:]
    while still_open:
        listen()
    return [text.decode(errors="replace") for text in heard.values()]


def run(program: Path, words: list[str], feed: Iterable[bytes] = (),
        progress: bool = False, prints: bool = False) -> list[str]:
    """Its lines of output, given `feed` as standard input. What it refuses is a UsageError.

    With `progress`, it shares our terminal, and so tells the user of any error itself.
    With `prints`, what a policy gives to printf goes to our standard error."""
    with pipe() as (its_input, our_feed), pipe() as (our_output, its_output), \
            pipe() as (our_errors, its_errors), place_to_print(prints) as printed:
        files = {INPUT: its_input, OUTPUT: its_output, ERRORS: its_errors, PRINTF: printed}
        if progress and sys.stderr.isatty():
            files.pop(ERRORS).close()
        pid = start([str(program), *words], files)
        try:
            output, message = converse(feed, our_feed, our_output, our_errors)
        except BaseException:
            os.kill(pid, signal.SIGKILL)
            raise
        finally:
            status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    if status == 0:
        return output.split("\n")[:-1]
    message = message.strip()
    if status == tree.constant("tools/sim/command.h", "STATUS_NO_ROOM"):
        raise scratch.Full(scratch.usual_place())
    if status == UsageError.status:
        raise UsageError(message)
    if status < 0:
        message = f"{program} crashed: {signal.strsignal(-status)}\n{message}".strip()
    elif status != ToolError.status:
        message = f"{program} failed with status {status}\n{message}".strip()
    raise ToolError(message and limits.blamed(message))
