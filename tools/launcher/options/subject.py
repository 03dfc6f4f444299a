"""What compare, curve and report look at: (STRING | --file FILE | --run PROGRAM [ARG...])."""

from __future__ import annotations

import argparse
import shlex
import textwrap

from launcher.errors import UsageError
from launcher.guest import images, programs
from launcher.options import flags, guest_flags, start
from launcher.runs.outcome import Outcome

MOST_NAME = 100  # characters


def add_arguments(parser: flags.Parser, tlb_remark: str = "") -> None:
    parser.add_argument("--timeout", metavar="SECONDS", type=flags.seconds,
                        help="give up if one run of the kernel takes longer than this")
    flags.add_settings(parser)
    flags.add_tlb(parser, tlb_remark)
    flags.add_json(parser)
    flags.add_input(parser)
    guest_flags.add_machine(parser)
    flags.add_run(parser)


def add_frames(parser: flags.Parser) -> None:
    parser.add_argument("--frames", metavar="N", type=flags.whole_number(1),
                        help=f"frames of memory (default: {flags.STRING_FRAMES}, or "
                        f"{programs.DEFAULT_FRAMES} with --run)")


def frames(args: argparse.Namespace) -> int:
    return int(args.frames or (programs.DEFAULT_FRAMES if args.program else flags.STRING_FRAMES))


def check(args: argparse.Namespace, on_kernel: bool, fewest_frames: int) -> None:
    """Refuses a flag that would have no effect."""
    if not (args.program or args.string or args.file is not None):
        raise UsageError('give a reference string, such as "7 0 1 2 0 3", or --file FILE, or '
                         "--run PROGRAM")
    kernel_only = {"--tuned": args.tuned, "--fail-reads": args.fail_reads,
                   "--fail-writes": args.fail_writes}
    if args.program:
        problem = "cannot go with --run"
        idle = {"a reference string": args.string, "--file": args.file is not None,
                "--format": args.format, "--columns": args.columns is not None,
                "--skip": args.skip is not None, **dict.fromkeys(start.given(args), True),
                "--base": args.base is not None, "--tick": on_kernel and args.tick is not None}
    else:
        problem = "applies to a program, so it needs --run"
        idle = {"--swap": args.swap != images.DEFAULT_SWAP, "--add": args.add,
                "--realtime": args.realtime, **kernel_only}
    for flag, given in idle.items():
        if given:
            raise UsageError(f"{flag} {problem}")
    for flag, given in kernel_only.items():
        if given and not on_kernel:
            raise UsageError(f"{flag} needs --kernel: the simulator has only the plain pager")
    if args.program and on_kernel and args.page_size is not None:
        raise UsageError("--page-size cannot go with a program on the kernel, whose pages have 4K. "
                         "`compare` and `curve` merge them in the simulator, without --kernel")
    if args.program and on_kernel and fewest_frames < programs.FEWEST_FRAMES:
        raise UsageError(f"--frames: a program needs at least {programs.FEWEST_FRAMES} frames on "
                         f"the kernel, not {fewest_frames}")


def files_read(args: argparse.Namespace) -> list[str | None]:
    return [args.file, *start.files(args), *args.add, *(args.program or [])[:1]]


def name(args: argparse.Namespace) -> str:
    """For a title."""
    if args.program:
        text = shlex.join(args.program)
    else:
        text = "standard input" if args.file == "-" else args.file or " ".join(args.string)
    text = " ".join(text.split())
    return text if len(text) <= MOST_NAME else textwrap.wrap(text, MOST_NAME)[0] + " ..."


def failure(run: Outcome) -> str | None:
    """The figures of a program that gave up are not those that the user expects."""
    if not run.exit_status:
        return None
    last_words = [line for line in run.complaints if line.strip()][-1:]
    return ": ".join([f"{run.command[0]} ended with status {run.exit_status}", *last_words])
