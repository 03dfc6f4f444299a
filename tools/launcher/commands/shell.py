"""Boot to the guest's shell.

Run programs there, and look at the pager with ps, vmstat, frames and pmap.
`help` lists the commands. Ctrl-C ends a program. `exit` or Ctrl-D leaves, and
Ctrl-\\ stops the machine at once.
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
        modes = termios.tcgetattr(0)
        keys = modes[-1]  # Ctrl-C goes to the guest, and Ctrl-\ does for us what Ctrl-C did
        keys[termios.VINTR] = b"\x1c"
        keys[termios.VQUIT] = bytes([os.fpathconf(0, "PC_VDISABLE") & 0xff])
        termios.tcsetattr(0, termios.TCSANOW, modes)
        print("Ctrl-C ends a program. To leave, type exit or press Ctrl-\\.", file=sys.stderr)
        yield


def run(args: argparse.Namespace) -> int:
    config = guest_flags.config_from(args, ["console=1"])
    if config.policy.needs_future:
        raise UsageError(f"{config.policy.name} must know the future, and cannot know what you "
                         "will type: use `faultline run` or `faultline refs`")
    with key_by_key() if os.isatty(0) else contextlib.nullcontext():
        return programs.run(config, guest_flags.job_from(args, ["sh"]),
                            Host(show_console=writing.writer(1))).exit_status
