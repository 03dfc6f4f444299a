"""Write a web page that steps through a run on the kernel.

For a reference string it shows the frames, the page table, the hand, the swap
disk, the MMU's walk and the reason for each victim. For a program it shows
pages against time, the line behind each fault, the working set and a film of
memory. The page is one file, and works offline.
"""

from __future__ import annotations

import argparse
import json
from typing import Any

from launcher import charts
from launcher.guest import programs
from launcher.options import flags, guest_flags, start, subject
from launcher.output import terminal, writing
from launcher.report import page, recording, replay, stepper, timeline
from launcher.report.page import Page
from launcher.runs import explanation, outcome, question, result

EXAMPLE = """\
faultline report --output clock.html --policy clock "1w 2 3 4 1 2w 5 1 2 3 4 5"
faultline report --output sort.html --frames 32 --run sort 64"""


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--output", metavar="FILE.html", required=True, help="the page to write")
    flags.add_policy(parser)
    subject.add_frames(parser)
    start.add_arguments(parser)
    subject.add_arguments(parser)


def of_string(args: argparse.Namespace) -> tuple[Page, dict[str, Any]]:
    asked = question.from_arguments(args)
    done = replay.run(asked.config, asked.source, args.timeout)
    short = replay.has_entries(done.reading)
    told = explanation.of_only(done, "--steps", *["--states"] * short)
    for note in result.notes(done, told):
        terminal.note(note)
    if short:
        return stepper.page_for(told), result.as_json(done, told)
    return (timeline.string_page(told),
            {key: value for key, value in result.as_json(done, told).items() if key != "steps"})


def of_program(args: argparse.Namespace) -> tuple[Page, dict[str, Any]]:
    job = guest_flags.job_from(args, args.program)
    recorded = recording.Recording(job)
    done = programs.run(guest_flags.config_from(args, recording.BOOT), job, recorded.host())
    failure = subject.failure(done)
    if failure:
        terminal.note(failure)
    return timeline.program_page(done, recorded), outcome.as_json(done)


def run(args: argparse.Namespace) -> int:
    if args.program:
        args.frames = subject.frames(args)
    subject.check(args, on_kernel=True, fewest_frames=subject.frames(args))
    charts.check_place(args.output, [".html", ".htm"], subject.files_read(args))
    shown, facts = of_program(args) if args.program else of_string(args)
    with writing.replacing(args.output) as file:
        file.write(page.as_html(shown).encode())
    print(json.dumps(facts) if args.json else
          f"{shown.title}\n{shown.totals[0]}\nWrote {args.output}: open it in a browser.")
    return 0
