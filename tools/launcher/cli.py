"""Finds the subcommand, runs it, and turns every way of ending into an exit status."""

from __future__ import annotations

import argparse
import atexit
import errno
import functools
import gc
import io
import os
import signal
import sys
import textwrap
from collections.abc import Callable
from typing import NoReturn

from launcher import VERSION, commands
from launcher.errors import Failure, ToolError, UsageError, did_you_mean
from launcher.host import limits, scratch
from launcher.options.flags import Parser
from launcher.output import terminal

PURPOSE = "the textbook's page replacement, on a real x86 MMU"
OUT_OF_SOMETHING = (errno.EAGAIN, errno.EMFILE, errno.ENOMEM, errno.EFBIG, *scratch.NO_ROOM)
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def parser_for(name: str) -> Parser:
    module = commands.load(name)
    parser = Parser(
        prog=f"faultline {name}",
        description=module.__doc__,
        epilog="example:\n" + textwrap.indent(module.EXAMPLE, "  "),
        formatter_class=functools.partial(argparse.RawDescriptionHelpFormatter,
                                          width=terminal.width() - 2),
        allow_abbrev=False,  # or a new flag could break a script that shortens an old one
    )
    module.add_arguments(parser)
    return parser


def parse(name: str, words: list[str]) -> argparse.Namespace:
    """The arguments of `faultline NAME WORDS...`, ready for that subcommand's run()."""
    if name.startswith("-"):
        raise UsageError(f"the command comes before {name}. `faultline --help` lists them")
    if name not in commands.names():
        hint = did_you_mean(name, commands.names())
        raise UsageError(f"'{name}' is not a command{hint}. `faultline --help` lists them")
    return getattr(commands.load(name), "parse", Parser.parse)(parser_for(name), words)


def overview() -> str:
    listing = "".join(f"  {name:10}{commands.summary(name)}\n" for name in commands.names())
    return (
        "usage: faultline COMMAND [ARGUMENT...]\n"
        "       faultline --version\n\n"
        f"Faultline: {PURPOSE}.\n\n"
        f"commands:\n{listing}\n"
        "`faultline COMMAND --help` gives a command's flags and an example."
    )


def dispatch(words: list[str]) -> int:
    if not words:
        print(overview(), file=sys.stderr)
        return UsageError.status
    name, *rest = words
    if name == "help" and rest:
        return dispatch([rest[0], "--help"])
    if name in ("--help", "-h", "help", "--version"):
        print(f"faultline {VERSION}" if name == "--version" else overview())
        return 0
    args = parse(name, rest)
    return int(commands.load(name).run(args))


def stop(number: int, _frame: object) -> NoReturn:
    """Leaves through every `finally`, which a second Ctrl-C must not cut short."""
    for each in STOP_SIGNALS:
        signal.signal(each, signal.SIG_IGN)
    raise SystemExit(128 + number)


def as_failure(error: Exception) -> Failure:
    if isinstance(error, Failure):
        return error
    if isinstance(error, MemoryError):
        return ToolError(limits.blamed("the host has no more memory for this command"))
    if isinstance(error, OSError):
        cause = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        if error.filename and error.errno not in OUT_OF_SOMETHING:
            return UsageError(cause)
        return ToolError(limits.blamed(cause or str(error)))
    return ToolError(f"internal error: {error!r}. FAULTLINE_DEBUG=1 shows where")


def drop_unwritten_output() -> None:
    """Or Python would try to write it again as it exits, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def main(words: list[str], perform: Callable[[list[str]], int] = dispatch) -> int:
    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, stop)
    gc.set_threshold(1_000_000)  # a long trace's steps are many objects, and none is garbage
    gc.enable()
    if not sys.stdin:  # or a pipe of our own would get its number, and be read as input
        os.open(os.devnull, os.O_WRONLY)
    sys.stdout, sys.stderr = (stream or open(os.devnull, "w")  # it may have been closed
                              for stream in (sys.stdout, sys.stderr))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return perform(words)
        finally:
            print(end="", flush=True)
    except BrokenPipeError:
        drop_unwritten_output()
        return 128 + signal.SIGPIPE
    except Exception as error:
        if os.environ.get("FAULTLINE_DEBUG"):
            raise
        drop_unwritten_output()
        failure = as_failure(error)
        if str(failure):
            terminal.tell(str(failure))
        return failure.status
    finally:
        gc.freeze()  # or Python, as it exits, would search every module for garbage


def exit_at_once(status: int) -> NoReturn:
    """After `main`, which has flushed the output. Python would first free every object."""
    atexit._run_exitfuncs()
    os._exit(status)
