"""Make an exercise on a reference string, and its worked answer.

The same seed and flags give the same exercise. With two policies, it searches
for a string on which they take different numbers of faults.
"""

from __future__ import annotations

import argparse
import json

from launcher.course import quiz
from launcher.errors import UsageError
from launcher.options import flags, policies, settings
from launcher.output import render, terminal
from launcher.runs import result, survey

EXAMPLE = """\
faultline quiz --seed 7 --policy lru --frames 4
faultline quiz --seed 7 --belady --table latex --part exercise
faultline quiz --seed 7 --policy clock,enhanced-clock --writes"""

ANOMALY_LENGTH, LONGEST = 24, 100
MOST_FRAMES = 16
WRITE_PERCENT = 35


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--policy", metavar="A[,B]",
                        help=f"(default: {policies.default_name()}; with --belady, fifo)")
    flags.add_frames(parser)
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


def shape_from(args: argparse.Namespace) -> quiz.Shape:
    pages = args.pages or args.frames + (2 if args.belady else 3)
    length = args.length or max(ANOMALY_LENGTH if args.belady else 0, 3 * args.frames + 6, pages)
    if args.frames > MOST_FRAMES or length > LONGEST:
        raise UsageError(f"an exercise has at most {MOST_FRAMES} --frames, and a --length of at "
                         f"most {LONGEST}")
    if pages > length:
        raise UsageError(f"--length: {length} references cannot use {pages} pages")
    return quiz.Shape(args.seed, length, pages, WRITE_PERCENT if args.writes else 0)


def run(args: argparse.Namespace) -> int:
    shape = shape_from(args)
    names = survey.policy_names(args.policy or ("fifo" if args.belady else policies.default_name()))
    if args.belady and len(names) > 1:
        raise UsageError("--belady takes one policy")
    sizes = [args.frames, args.frames + 1] if args.belady else [args.frames]
    configs = [settings.configure(name, frames, assignments=args.set)
               for name in names for frames in sizes]
    string = quiz.anomalous(shape, *configs) if args.belady else quiz.separating(shape, configs)
    made = quiz.work(args.seed, string, configs)
    if args.json:
        print(json.dumps({"version": result.JSON_VERSION, "seed": args.seed, "string": string,
                          "exercise": "\n\n".join(quiz.exercise(made)),
                          "results": [result.as_json(each, True) for each in made.runs]}))
    else:
        terminal.show(quiz.as_document(made, args.table, args.part))
    return 0
