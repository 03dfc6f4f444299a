"""Runs the host programs that make builds: a simulator, prepare, explain and the like."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from launcher.errors import ToolError, UsageError
from launcher.host import limits, scratch, tree


def place_to_print(wanted: bool) -> IO[bytes]:
    with contextlib.suppress(OSError):  # our standard error may be closed
        if wanted:
            return open(os.dup(2), "wb")
    return open(os.devnull, "wb")


def run(program: Path, words: list[str], feed: Iterable[bytes] = (),
        progress: bool = False, prints: bool = False) -> list[str]:
    """Its lines of output, given `feed` as standard input. What it refuses is a UsageError.

    With `progress`, it shares our terminal, and so tells the user of any error itself.
    With `prints`, what a policy gives to printf goes to our standard error."""
    shown = progress and sys.stderr.isatty()
    # Its output goes to files, so that it never waits for us while we wait to feed it.
    with scratch.using() as place, tempfile.TemporaryFile() as output, \
            tempfile.TemporaryFile() as errors, place_to_print(prints) as printed:
        process = subprocess.Popen([str(program), *words], stdin=subprocess.PIPE, stdout=output,
                                   stderr=None if shown else errors, pass_fds=[printed.fileno()],
                                   env={**os.environ, "FAULTLINE_PRINTF": str(printed.fileno())})
        assert process.stdin
        try:
            with contextlib.suppress(BrokenPipeError), process.stdin:
                process.stdin.writelines(feed)
            status = process.wait()
        finally:
            process.kill()
            process.wait()
        output.seek(0)
        errors.seek(0)
        if status == 0:
            return output.read().decode(errors="replace").split("\n")[:-1]
        message = errors.read().decode(errors="replace").strip()
    if status == tree.constant("tools/sim/command.h", "STATUS_NO_ROOM"):
        raise scratch.Full(place)
    if status == UsageError.status:
        raise UsageError(message)
    if status < 0:
        message = f"{program} crashed: {signal.strsignal(-status)}\n{message}".strip()
    elif status != ToolError.status:
        message = f"{program} failed with status {status}\n{message}".strip()
    raise ToolError(message and limits.blamed(message))
