"""Boot the kernel, run a program, and count its page faults.

PROGRAM is a bundled program or a static i386 Linux executable. Its standard
input, output and error pass through, and a summary follows on standard error.
The exit status is the program's.
"""

from __future__ import annotations

import argparse
import contextlib
import json
import os
from collections.abc import Sequence

from launcher.errors import UsageError
from launcher.guest import programs, saving, standard_input
from launcher.guest.link import Sink, Stream
from launcher.guest.machine import Host
from launcher.options import flags, guest_flags, settings
from launcher.output import terminal, writing
from launcher.runs import outcome
from launcher.runs.outcome import Outcome

EXAMPLE = """\
faultline run --frames 64 matrix 512 columns
faultline run --policy aging --add words.txt ./busybox sort words.txt
faultline run --add words.txt --save words.txt.gz ./busybox gzip words.txt"""


def add_arguments(parser: flags.Parser) -> None:
    guest_flags.add_all(parser)
    parser.add_argument("--trace", metavar="FILE",
                        help="record the page references, for `sim`; gzipped if FILE ends in .gz")
    parser.add_argument("--save", metavar="NAME", action="append", default=[],
                        help="when the run ends, copy this file from the guest's working directory "
                        "to ours, in place of any of that name; repeatable")
    flags.add_json(parser)
    flags.add_program(parser)


def open_trace(args: argparse.Namespace, stack: contextlib.ExitStack) -> Sink:
    writing.check_apart([("--trace", args.trace)],
                        ["-", *filter(os.path.isfile, [args.program[0], *args.add])])
    file = stack.enter_context(writing.replacing(args.trace))
    if args.trace.endswith(".gz"):
        import gzip

        return stack.enter_context(gzip.GzipFile("", "wb", 1, file, mtime=0)).write
    return file.write


def terminals() -> int:
    """For the kernel's setting `terminal`. With the output in a file, the program sees none."""
    return sum(os.isatty(descriptor) << descriptor for descriptor in range(3)) * os.isatty(1)


def carry_out(args: argparse.Namespace, boot: Sequence[str] = (), host: Host = Host()) -> Outcome:
    """Runs the program, and shows its output unless that goes into the JSON."""
    settings.build_early(args.policy, programs.targets)
    config = guest_flags.config_from(args, [f"trace={bool(args.trace):d}",
                                            f"terminal={0 if args.json else terminals()}", *boot])
    job = guest_flags.job_from(args, args.program)._replace(saved=saving.checked_names(args.save))
    writing.check_apart([*((f"--save {name}", name) for name in job.saved),
                         *[("--trace", args.trace)] * bool(args.trace)])
    notes = bytearray()

    def show_note(text: bytes) -> None:
        notes.extend(text)
        for line in text.decode(errors="replace").splitlines():
            terminal.tell(line)

    sinks: dict[Stream, Sink] = {**host.sinks, Stream.NOTES: show_note}
    if not args.json:
        sinks.update({Stream.STDOUT: writing.writer(1), Stream.STDERR: writing.writer(2)})
    with contextlib.ExitStack() as stack:
        if args.trace:
            sinks[Stream.TRACE] = open_trace(args, stack)
        done = programs.run(config, job, host._replace(sinks=sinks, read_input=standard_input.read))
    if args.json:
        writing.writer(2)(done.stderr)
    return done._replace(notes=notes.decode(errors="replace").splitlines())


def conclude(done: Outcome) -> int:
    """The command's exit status."""
    for failure in done.unsaved:
        terminal.tell(failure)
    return done.exit_status or (UsageError.status if done.unsaved else 0)


def run(args: argparse.Namespace) -> int:
    asks_help = args.program[1:] == ["--help"] and args.program[0] in programs.bundled(["user"])
    if asks_help:
        args.program = ["sh", "-c", " ".join(args.program)]  # it has the programs' help
    done = carry_out(args)
    if args.json:
        print(json.dumps(outcome.as_json(done)))
    elif not asks_help:
        terminal.tell(outcome.summary(done))
    return conclude(done)
