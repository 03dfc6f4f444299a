"""Make an exercise, and its worked answer.

It can set a reference string, a table of frames, a working set, or addresses
to translate. The same seed and flags give the same exercise. With two policies,
it searches for one on which they take different numbers of faults.
"""

from __future__ import annotations

import argparse
import json

from course import quiz, quiz_search
from course.quiz_search import Given, Shape
from launcher.errors import UsageError
from launcher.options import flags, policies, settings
from launcher.options.settings import Config
from launcher.output import render, terminal
from launcher.runs import question, result, survey

EXAMPLE = """\
faultline quiz --seed 7 --policy lru --frames 4
faultline quiz --seed 7 --belady --table latex --part exercise
faultline quiz --seed 7 --policy clock,enhanced-clock --writes
faultline quiz --seed 7 --kind table --policy nru --frames 4"""

ANOMALY_LENGTH, LONGEST = 24, 100
MOST_FRAMES = 16
WRITE_PERCENT = 35
KINDS = ["string", "table", "working-set", "addresses"]
WINDOW, PAGE_SIZE, LARGEST_PAGE = 4, 256, 1 << 30


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--kind", type=str.lower, choices=KINDS,
                        help="what to set (default: string)")
    parser.add_argument("--window", metavar="N", type=flags.whole_number(1),
                        help=f"sets a working set, of so many references (default: {WINDOW})")
    parser.add_argument("--page-size", metavar="N", type=flags.byte_size,
                        help=f"sets addresses, in pages of so many bytes (default: {PAGE_SIZE})")
    parser.add_argument("--policy", metavar="A[,B]",
                        help=f"(default: {policies.default_name()}; with --belady, fifo)")
    flags.add_frames(parser)
    parser.set_defaults(frames=None)
    flags.add_settings(parser)
    parser.add_argument("--length", metavar="N", type=flags.whole_number(1),
                        help="references; with --belady, the most (default: to suit the frames)")
    parser.add_argument("--pages", metavar="N", type=flags.whole_number(2),
                        help="distinct pages (default: the frames and 3; with --belady, and 2)")
    parser.add_argument("--writes", action="store_true", help="make some references writes")
    parser.add_argument("--belady", action="store_true",
                        help="search for a string on which one more frame means more faults")
    parser.add_argument("--table", type=str.lower, choices=list(render.STYLES), default="text",
                        help="how to write it (default: text)")
    parser.add_argument("--part", choices=["exercise", "answer", "both"], default="both",
                        help="what to write (default: both)")
    flags.add_json(parser)


def kind_from(args: argparse.Namespace) -> str:
    """Refuses a flag that this kind has no use for."""
    kind: str = args.kind or ("working-set" if args.window else
                              "addresses" if args.page_size is not None else "string")
    with_policy = set(KINDS) - {"working-set"}
    for flag, value, kinds in (("--window", args.window, {"working-set"}),
                               ("--page-size", args.page_size, {"addresses"}),
                               ("--belady", args.belady or None, {"string"}),
                               ("--policy", args.policy, with_policy),
                               ("--frames", args.frames, with_policy)):
        if value is not None and kind not in kinds:
            raise UsageError(f"{flag} cannot go with an exercise of --kind {kind}")
    if args.page_size is not None and not 2 <= args.page_size <= LARGEST_PAGE:
        raise UsageError("--page-size must be from 2 to 1G")
    return kind


def shape_from(args: argparse.Namespace, frames: int, has_start: bool) -> Shape:
    pages = args.pages or frames + (2 if args.belady else 3)
    length = args.length or (frames + 2 if has_start else
                             max(ANOMALY_LENGTH if args.belady else 0, 3 * frames + 6, pages))
    if frames > MOST_FRAMES or max(length, pages if has_start else 0) > LONGEST:
        raise UsageError(f"an exercise has at most {MOST_FRAMES} --frames or references in its "
                         f"--window, and a --length and --pages of at most {LONGEST}")
    if has_start and pages <= frames:
        raise UsageError(f"--pages: a fault in {frames} full frames needs more than {pages} pages")
    if pages > length and not has_start:
        raise UsageError(f"--length: {length} references cannot use {pages} pages")
    return Shape(args.seed, length, pages, WRITE_PERCENT if args.writes else 0)


def configs_from(args: argparse.Namespace, frames: int) -> list[Config]:
    """An option goes to the policies that have it."""
    names = survey.policy_names(args.policy or ("fifo" if args.belady else policies.default_name()))
    if args.belady and len(names) > 1:
        raise UsageError("--belady takes one policy")
    return [settings.configure(name, size, assignments=survey.for_policy(name, names, args.set))
            for name in names for size in range(frames, frames + 1 + args.belady)]


def make(args: argparse.Namespace, kind: str) -> quiz.Quiz:
    frames = args.window or WINDOW if kind == "working-set" else args.frames or flags.STRING_FRAMES
    shape = shape_from(args, frames, has_start=kind in ("table", "addresses"))
    configs = ([question.about_window(frames, assignments=args.set)] if kind == "working-set" else
               configs_from(args, frames))
    if args.belady:
        return quiz.work(args.seed, quiz_search.anomalous(shape, *configs), configs)
    candidates = (shape.tables(configs) if kind == "table" else
                  shape.addresses(configs, args.page_size or PAGE_SIZE) if kind == "addresses" else
                  map(Given, shape.strings()))
    return quiz.work(args.seed, quiz_search.separating(candidates, configs), configs)


def run(args: argparse.Namespace) -> int:
    kind = kind_from(args)
    made = make(args, kind)
    if args.json:
        print(json.dumps({"version": result.JSON_VERSION, "seed": args.seed, "kind": kind,
                          "string": made.given.string, "start": made.given.start_text() or None,
                          "page_size": made.given.page_size or None,
                          "exercise": "\n\n".join(quiz.exercise(made, "text", str)),
                          "results": result.all_as_json(made.runs, "--steps")}))
    else:
        terminal.show(quiz.as_document(made, args.table, args.part))
    return 0
