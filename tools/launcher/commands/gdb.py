"""Run `refs` or `run` under gdb, which then knows of pages and frames.

gdb gains the commands break-fault, break-evict, why, walk, frames, regions,
swap and vmstat; `help faultline` lists them. Options before `refs` or `run`,
such as --batch and -ex, go to gdb. Leaving gdb ends the run.
"""

from __future__ import annotations

import argparse
import contextlib
import os
import subprocess

from launcher import cli, commands
from launcher.errors import UsageError
from launcher.guest import debugger
from launcher.host import packages
from launcher.options import flags, guest_flags
from launcher.options.settings import Config
from launcher.options.source import Source
from launcher.runs import engines, result, strings

EXAMPLE = """\
faultline gdb refs --policy fifo --frames 3 "1 2 3 4"
faultline gdb --batch -ex break-evict -ex continue -ex frames run --frames 16 sort"""

COMMANDS = ("refs", "run")
# gdb's options whose value might be one of those words.
TAKE_A_VALUE = ("ex", "eval-command", "iex", "init-eval-command", "x", "command", "ix",
                "init-command", "d", "directory", "cd")


def add_arguments(parser: flags.Parser) -> None:
    parser.usage = "%(prog)s [--wait | GDB-OPTION...] refs|run ..."
    parser.add_argument("--wait", action="store_true",
                        help="start no gdb: wait for one, such as VS Code's")
    parser.add_argument("command", choices=COMMANDS,
                        help="the command to debug, followed by its own flags and arguments")


def parse(parser: flags.Parser, words: list[str]) -> argparse.Namespace:
    ours, options, rest = list[str](), list[str](), iter(words)
    for word in rest:
        is_ours = word in (*COMMANDS, *parser.flags()) or not (options or word.startswith("-"))
        (ours if is_ours else options).append(word)
        if word in COMMANDS:
            break
        if word.startswith("-") and word.lstrip("-") in TAKE_A_VALUE:
            options.append(next(rest, ""))
    args = parser.parse(ours)
    if args.wait and options:
        parser.error(f"--wait starts no gdb, so nothing would take {options[0]}")
    args.options, args.debugged = options, cli.parse(args.command, list(rest))
    if args.debugged.timeout:
        raise UsageError("--timeout would count the time spent in gdb: leave it out, and stop the "
                         "run with Ctrl-C")
    return args


def input_for_gdb(args: argparse.Namespace) -> int:
    """Only one of gdb and the run can have standard input. The run has it if gdb can do without."""
    if any(option.lstrip("-") in ("batch", "batch-silent") for option in args.options):
        return subprocess.DEVNULL
    if not os.isatty(0):
        with contextlib.suppress(OSError):
            return os.open("/dev/tty", os.O_RDWR)
    taken = os.dup(0)
    if args.command == "run":
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return taken


def run(args: argparse.Namespace) -> int:
    gdb = None if args.wait else debugger.Gdb([packages.require("gdb"), *args.options],
                                              input_for_gdb(args), 2 if args.debugged.json else 1)

    def replay(config: Config, source: Source, steps: engines.Steps) -> result.Result:
        source = source.repeatable()
        debugger.stop_next_run(gdb, config.policy, engines.read(source).names)
        return engines.replay(config, source, steps)

    if args.command == "refs":
        return strings.run(args.debugged, replay)
    debugger.stop_next_run(gdb, guest_flags.config_from(args.debugged).policy)
    return int(commands.load("run").run(args.debugged))
