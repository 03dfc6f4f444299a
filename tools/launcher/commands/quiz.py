"""Make an exercise, and its worked answer.

It can set a reference string, a table of frames, a working set, addresses to
translate, a TLB, or page tables of many levels. The same seed and flags give
the same exercise. With two policies, it searches for one on which they take
different numbers of faults. It can also make a different one for each student
of a class, all of even difficulty, to print or to import into Moodle or Canvas.
"""

from __future__ import annotations

import argparse
import contextlib
import itertools
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from course.quiz import (even, exercise, imported, levels, printed, roster, rules, search, strings,
                         walk)
from course.quiz.exercise import Exercise, Sheet
from course.quiz.roster import Student
from course.quiz.search import Request, Shape
from launcher.errors import UsageError
from launcher.options import flags, policies, settings
from launcher.options.settings import Config
from launcher.output import render, terminal, writing
from launcher.output.units import counted
from launcher.runs import question, result, survey

EXAMPLE = """\
faultline quiz --seed 7 --policy lru --frames 4
faultline quiz --seed 7 --belady --table latex --part exercise
faultline quiz --seed 7 --policy clock,enhanced-clock --writes
faultline quiz --seed 7 --kind table --policy nru --frames 4
faultline quiz --seed 7 --kind walk
faultline quiz --seed 7 --count 30 --replacements 6 --output quiz.html --key key.csv"""

ANOMALY_LENGTH, LONGEST = 24, 100
MOST_FRAMES, MOST_EXERCISES = 16, 5000
WRITE_PERCENT = 35
STRING_KINDS = ["string", "table", "working-set", "addresses", "tlb"]
ON_LEVELS = {"levels": levels.levels, "table-size": levels.table_size}
KINDS = [*STRING_KINDS, *ON_LEVELS, "walk"]
TLB, TLB_FRAMES = "3", 5
WINDOW, PAGE_SIZE, LARGEST_PAGE = 4, 256, 1 << 30
PRINTED = {".html": printed.as_html, ".tex": printed.as_latex}
IMPORTED = {".gift": imported.as_gift, ".zip": imported.as_qti}


def file_name(text: str) -> str:
    """An argparse type."""
    if not text:
        raise argparse.ArgumentTypeError("needs a file's name")
    return text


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
    parser.add_argument("--replacements", metavar="N", type=flags.whole_number(0),
                        help="each exercise needs just so many (default: for a class, the usual "
                        "number)")
    many = parser.add_mutually_exclusive_group()
    many.add_argument("--count", metavar="N", type=flags.whole_number(1),
                      help="make so many different exercises, for a class")
    many.add_argument("--roster", metavar="FILE", type=file_name,
                      help="make one for each student in this list of names or gradebook")
    parser.add_argument("--output", metavar="FILE", type=file_name,
                        help="write .html or .tex to print, .gift for Moodle, or .zip for Canvas")
    parser.add_argument("--key", metavar="FILE", type=file_name,
                        help="write a CSV file with a row of answers for each exercise")
    parser.add_argument("--table", type=str.lower, choices=list(render.STYLES),
                        help="how to write it on standard output (default: text)")
    parser.add_argument("--part", choices=["exercise", "answer", "both"],
                        help="what to write (default: both; with --output, exercise)")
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
                               ("--replacements", args.replacements, with_string),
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
    if tlb and configs[0].policy.settings["tlb-replace"].value not in rules.TLB_VICTIMS:
        raise UsageError("--set tlb-replace=random would leave the exercise with no one answer")
    return configs


def request_from(args: argparse.Namespace, kind: str) -> Request:
    tlb = None if kind != "tlb" else TLB if args.tlb is None else args.tlb
    frames = (args.window or WINDOW if kind == "working-set" else
              args.frames or (TLB_FRAMES if kind == "tlb" else flags.STRING_FRAMES))
    has_start = kind in ("table", "addresses")
    shape = shape_from(args, frames, has_start)
    configs = ([question.about_window(frames, assignments=args.set)] if kind == "working-set" else
               configs_from(args, frames, tlb))
    return Request(shape, configs, has_start,
                   args.page_size or PAGE_SIZE if kind == "addresses" else 0, args.belady)


def make(args: argparse.Namespace, kind: str, count: int) -> list[Exercise]:
    """With no count, it makes the seed's own exercise."""
    seeds = exercise.seeds_from(args.seed) if count else iter([args.seed])
    if kind == "walk":
        return walk.exercises(list(itertools.islice(seeds, count or 1)))
    if kind in ON_LEVELS:
        one = ON_LEVELS[kind]
        return levels.for_class(one, seeds, count) if count else [one(args.seed)]
    request = request_from(args, kind)
    return list(strings.exercises(even.find(request, seeds, args.replacements, count or 1)
                                  if count or args.replacements is not None else
                                  [search.find(request)]))


def writer_from(args: argparse.Namespace) -> Callable[[list[Sheet]], bytes]:
    """For --output."""
    path = Path(args.output)
    ending = path.suffix.lower()
    if args.table:
        raise UsageError("--table cannot go with --output, whose ending says what to write")
    if ending in PRINTED:
        return lambda sheets: PRINTED[ending](sheets, args.part or "exercise").encode()
    if ending not in IMPORTED:
        raise UsageError("--output must end with .html or .tex to print, .gift for Moodle, or .zip "
                         f"for Canvas, and '{args.output}' does not")
    if args.part:
        raise UsageError(f"--part cannot go with a {ending} file, which always has the answers")
    return lambda sheets: IMPORTED[ending](sheets, roster.tidy(path.stem))


def as_json(kind: str, sheet: Sheet) -> dict[str, Any]:
    return {"version": result.JSON_VERSION, "kind": kind,
            "exercise": exercise.as_text(sheet.exercise.asked), **sheet.exercise.json_keys,
            **(sheet.student._asdict() if sheet.student.name else {})}


def run(args: argparse.Namespace) -> int:
    kind = kind_from(args)
    if args.key and Path(args.key).suffix.lower() in {*PRINTED, *IMPORTED}:
        raise UsageError("--key writes a CSV file. To print the worked answers, use --part answer "
                         "with --output")
    files = [each for each in (("--output", args.output), ("--key", args.key)) if each[1]]
    writers = [exercise.as_key if flag == "--key" else writer_from(args) for flag, _ in files]
    writing.check_apart(files, [args.roster])
    students = roster.read(Path(args.roster)) if args.roster else []
    count = args.count or len(students)
    if count > MOST_EXERCISES:
        raise UsageError(f"a class has at most {MOST_EXERCISES:,} exercises, not {count:,}")

    with contextlib.ExitStack() as stack:  # neither file is replaced unless both can be
        outputs = [stack.enter_context(writing.replacing(name)) for _, name in files]
        sheets = list(map(Sheet, itertools.count(1), students or itertools.repeat(Student()),
                          make(args, kind, count)))
        for output, writer in zip(outputs, writers):
            output.write(writer(sheets))
            output.flush()

    if args.json:
        quizzes = [as_json(kind, sheet) for sheet in sheets]
        print(json.dumps({"version": result.JSON_VERSION, "seed": args.seed, "kind": kind,
                          "quizzes": quizzes} if count else quizzes[0]))
    elif args.output:
        first, last = sheets[0].student, sheets[-1].student
        terminal.tell(f"wrote {counted(len(sheets), 'exercise')} to {args.output}"
                      + f", from {first} to {last}" * bool(students[1:]))
    else:
        for sheet in sheets if count else [sheets[0]._replace(number=args.seed)]:
            terminal.show("\n" * (bool(count) and sheet.number > 1) + exercise.as_document(
                sheet, args.table or "text", args.part or "both"))
    return 0
