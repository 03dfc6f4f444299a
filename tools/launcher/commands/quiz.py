"""Make an exercise, and its worked answer.

It can set a reference string, a table of frames, a working set, addresses to
translate, a TLB, or page tables of many levels. The same seed and flags give
the same exercise. With two policies, it searches for one on which they take
different numbers of faults.
"""

from __future__ import annotations

import argparse
import json
from typing import Any, NamedTuple

from course import quiz, quiz_rules, quiz_search, quiz_translation, quiz_walk
from course.quiz_search import Given, Shape
from launcher.errors import UsageError
from launcher.options import flags, policies, settings
from launcher.options.settings import Config
from launcher.output import render, terminal
from launcher.runs import question, result, survey, translation

EXAMPLE = """\
faultline quiz --seed 7 --policy lru --frames 4
faultline quiz --seed 7 --belady --table latex --part exercise
faultline quiz --seed 7 --policy clock,enhanced-clock --writes
faultline quiz --seed 7 --kind table --policy nru --frames 4
faultline quiz --seed 7 --kind walk"""

ANOMALY_LENGTH, LONGEST = 24, 100
MOST_FRAMES = 16
WRITE_PERCENT = 35
STRING_KINDS = ["string", "table", "working-set", "addresses", "tlb"]
PAPERS = {"levels": quiz_translation.levels, "table-size": quiz_translation.table_size,
          "walk": quiz_walk.walk}
KINDS = [*STRING_KINDS, *PAPERS]
TLB, TLB_FRAMES = "3", 5
WINDOW, PAGE_SIZE, LARGEST_PAGE = 4, 256, 1 << 30


class Made(NamedTuple):
    exercise: list[render.Piece]
    answer: list[str]  # in the style of --table
    json_keys: dict[str, Any]


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--kind", type=str.lower, choices=KINDS,
                        help="what to set (default: string)")
    parser.add_argument("--window", metavar="N", type=flags.whole_number(1),
                        help=f"sets a working set, of so many references (default: {WINDOW})")
    parser.add_argument("--page-size", metavar="N", type=flags.byte_size,
                        help=f"sets addresses, in pages of so many bytes (default: {PAGE_SIZE})")
    parser.add_argument("--tlb", metavar="N[:WAYS]", type=flags.without_spaces,
                        help=f"sets a TLB of so many entries (default: {TLB}, with {TLB_FRAMES} "
                        "frames)")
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
                              "addresses" if args.page_size is not None else
                              "tlb" if args.tlb is not None else "string")
    with_string = set(STRING_KINDS)
    with_policy = with_string - {"working-set"}
    for flag, value, kinds in (("--window", args.window, {"working-set"}),
                               ("--page-size", args.page_size, {"addresses"}),
                               ("--belady", args.belady or None, {"string"}),
                               ("--tlb", args.tlb, {"tlb"}),
                               ("--length", args.length, with_string),
                               ("--pages", args.pages, with_string),
                               ("--writes", args.writes or None, with_string),
                               ("--set", args.set or None, with_string),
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


def configs_from(args: argparse.Namespace, frames: int, tlb: str | None) -> list[Config]:
    """An option goes to the policies that have it."""
    names = survey.policy_names(args.policy or ("fifo" if args.belady else policies.default_name()))
    if args.belady and len(names) > 1:
        raise UsageError("--belady takes one policy")
    configs = [settings.configure(name, size, tlb=tlb,
                                  assignments=survey.for_policy(name, names, args.set))
               for name in names for size in range(frames, frames + 1 + args.belady)]
    if tlb and configs[0].policy.settings["tlb-replace"].value not in quiz_rules.TLB_VICTIMS:
        raise UsageError("--set tlb-replace=random would leave the exercise with no one answer")
    return configs


def make(args: argparse.Namespace, kind: str) -> quiz.Quiz:
    tlb = None if kind != "tlb" else TLB if args.tlb is None else args.tlb
    frames = (args.window or WINDOW if kind == "working-set" else
              args.frames or (TLB_FRAMES if kind == "tlb" else flags.STRING_FRAMES))
    shape = shape_from(args, frames, has_start=kind in ("table", "addresses"))
    configs = ([question.about_window(frames, assignments=args.set)] if kind == "working-set" else
               configs_from(args, frames, tlb))
    if args.belady:
        return quiz.work(quiz_search.anomalous(shape, *configs), configs)
    candidates = (shape.tables(configs) if kind == "table" else
                  shape.addresses(configs, args.page_size or PAGE_SIZE) if kind == "addresses" else
                  map(Given, shape.strings()))
    if tlb:
        candidates = quiz_search.with_every_outcome(candidates, configs[0])
    return quiz.work(quiz_search.separating(candidates, configs), configs)


def on_string(args: argparse.Namespace, kind: str) -> Made:
    made = make(args, kind)
    if not args.json:
        return Made(quiz.exercise(made), quiz.answer(made, args.table), {})
    return Made(quiz.exercise(made), [], {
        "string": made.given.string, "start": made.given.start_text() or None,
        "page_size": made.given.page_size or None,
        "results": result.all_as_json(made.runs, "--steps")})


def on_tables(args: argparse.Namespace, kind: str) -> Made:
    paper = PAPERS[kind](args.seed)
    return Made(paper.exercise, [*render.pieces(paper.answer, args.table),
                                 *translation.working(paper.working, args.table)],
                {"string": paper.addresses, "start": None, "flags": paper.flags,
                 "page_size": paper.told["layout"]["page_size"],
                 "answer": quiz.as_text(paper.answer),
                 "results": [translation.as_json(paper.told)]})


def run(args: argparse.Namespace) -> int:
    kind = kind_from(args)
    made = (on_tables if kind in PAPERS else on_string)(args, kind)
    if args.json:
        print(json.dumps({"version": result.JSON_VERSION, "seed": args.seed, "kind": kind,
                          "exercise": quiz.as_text(made.exercise), **made.json_keys}))
    else:
        terminal.show(quiz.as_document(args.seed, made.exercise, made.answer, args.table,
                                       args.part))
    return 0
