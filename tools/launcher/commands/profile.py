"""Run a program, and show which of its lines and variables cause the faults.

The flags and the counts are those of `run`. A fault in the C library or in a
system call is charged to the program's line that made the call. Build the
program with -g to see lines; otherwise you see functions.
"""

from __future__ import annotations

import argparse
import contextlib
import json
import os
import shlex

from launcher import charts
from launcher.commands import run as run_command
from launcher.options import flags, guest_flags
from launcher.output import terminal, writing
from launcher.output.units import counted
from launcher.profile import callgrind, recorder, tables
from launcher.runs import outcome

EXAMPLE = """\
faultline profile --frames 16 matrix 128 columns
faultline profile --frames 64 --callgrind faults.out ./transpose"""


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--callgrind", metavar="FILE",
                        help="also write the lines for KCachegrind or callgrind_annotate")
    charts.add_output(parser)
    run_command.add_arguments(parser)


def check_outputs(args: argparse.Namespace) -> None:
    charts.check_output(args.output)
    outputs = [("--output", args.output), ("--callgrind", args.callgrind), ("--trace", args.trace),
               *((f"--save {name}", name) for name in args.save)]
    writing.check_apart([each for each in outputs if each[1]])
    writing.check_apart([each for each in outputs[:2] if each[1]],
                        ["-", *filter(os.path.isfile, [args.program[0], *args.add])])


def run(args: argparse.Namespace) -> int:
    check_outputs(args)
    recorded = recorder.Recorder(guest_flags.job_from(args, args.program))
    with contextlib.ExitStack() as stack:
        file = args.callgrind and stack.enter_context(writing.replacing(args.callgrind))
        done = run_command.carry_out(args, [recorder.BOOT], recorded.host())
        profile = tables.of(recorded, bool(done.config.tlb))
        if file:
            file.write(callgrind.as_bytes(profile, done.command))
    if args.output:
        title = (f"{shlex.join(done.command)}, under {done.config.policy.name} in "
                 f"{counted(done.config.frames, 'frame')}")
        charts.save(tables.as_chart(profile, title, charts.files.ending(args.output) == ".csv"),
                    args.output)
    if args.json:
        print(json.dumps({**outcome.as_json(done), "profile": tables.as_json(profile)}))
    else:
        terminal.tell(outcome.summary(done))
        terminal.show(f"\n{tables.as_text(profile)}")
    for note in profile.notes:
        terminal.note(note)
    return run_command.conclude(done)
