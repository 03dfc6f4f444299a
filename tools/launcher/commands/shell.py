"""Boot to the guest's shell.

Run programs there, and look at the pager with ps, vmstat, frames and pmap.
`help` lists the commands. `exit`, Ctrl-D or Ctrl-C leaves.
"""

from __future__ import annotations

import argparse
import contextlib
import os
import sys
import termios
import tty
from collections.abc import Iterator

from launcher.errors import UsageError
from launcher.guest import programs
from launcher.guest.machine import Host
from launcher.options import flags, guest_flags
from launcher.output import terminal, writing

EXAMPLE = "faultline shell --policy aging --frames 32"


def add_arguments(parser: flags.Parser) -> None:
    guest_flags.add_all(parser)


@contextlib.contextmanager
def key_by_key() -> Iterator[None]:
    """The guest echoes and edits what is typed, so our terminal must not."""
    with terminal.restoring(0):
        tty.setcbreak(0, termios.TCSANOW)
        print("To leave, type exit or press Ctrl-C.", file=sys.stderr)
        yield


def run(args: argparse.Namespace) -> int:
    config = guest_flags.config_from(args, ["console=1"])
    if config.policy.needs_future:
        raise UsageError(f"{config.policy.name} must know the future, and cannot know what you "
                         "will type: use `faultline run` or `faultline refs`")
    with key_by_key() if os.isatty(0) else contextlib.nullcontext():
        return programs.run(config, guest_flags.job_from(args, ["sh"]),
                            Host(show_console=writing.writer(1))).exit_status
