"""Score labs: in this tree, in a student's submission, or for a whole class.

It exits 0 if every point was earned and 1 if not; with --class, 0 either way.
If the host cannot build or boot, it gives no score, says why, and exits 125.
Grading runs the students' code: docs/instructors.md says how to isolate it.
"""

from __future__ import annotations

import argparse
import contextlib
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from launcher.errors import UsageError
from launcher.host import limits, tree
from launcher.options import flags
from launcher.output import terminal, writing

if TYPE_CHECKING:
    from launcher.course.labs import Lab

EXAMPLE = """\
faultline grade
faultline grade 2 3 --json --junit results.xml
faultline grade 3 --class submissions --output marks.csv
faultline grade 3 --gradescope autograder.zip"""


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("labs", metavar="LAB", nargs="*", help="a lab's number (default: all)")
    parser.add_argument("--seed", metavar="N", type=flags.whole_number(0),
                        help="seeds the tests' strings and workloads (default: 1, or a handout's)")
    parser.add_argument("--only", metavar="TEXT", default="",
                        help="only the tests with this in their names, such as evict")
    flags.add_json(parser)
    parser.add_argument("--junit", metavar="FILE", help="also write JUnit XML")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--submission", metavar="DIR", type=Path,
                      help="grade the lab's own files from this folder")
    mode.add_argument("--class", metavar="DIR", type=Path, dest="students",
                      help="grade each folder in this one, into one CSV")
    mode.add_argument("--gradescope", metavar="FILE",
                      help="grade nothing: write an autograder, as a zip file")
    mode.add_argument("--record", action="store_true",
                      help="grade nothing: store this tree's results as the labs' key.json")
    parser.add_argument("--output", metavar="FILE",
                        help="where --class writes its CSV (default: standard output)")
    parser.add_argument("--jobs", metavar="N", type=flags.whole_number(1),
                        help="how many tests to run at once (default: what the host has room for)")


def check_flags(args: argparse.Namespace) -> None:
    from launcher.course import labs

    modes = {"--submission": args.submission, "--class": args.students,
             "--gradescope": args.gradescope, "--record": args.record}
    for flag in filter(modes.get, modes):
        labs.require_full_tree(flag)
        if not args.labs:
            raise UsageError(f"{flag} needs a lab's number")
        if flag != "--submission" and (args.json or args.junit):
            raise UsageError(f"--json and --junit are for one student, and cannot go with {flag}")
    if args.only and (args.gradescope or args.record):
        raise UsageError("--only cannot go with --gradescope or --record")
    if args.output and not args.students:
        raise UsageError("--output is for the CSV of --class")
    if args.submission and not args.submission.is_dir():
        raise UsageError(f"--submission: {args.submission} is not a folder")


def choose_labs(args: argparse.Namespace) -> list[Lab]:
    from launcher.course import labs

    named = {lab.number: lab._replace(only=args.only)
             for lab in [*map(labs.find, args.labs)] or labs.every()}
    chosen = [lab for lab in named.values() if lab.items("test", 1) or lab.items("question", 1)]
    if not chosen:
        raise UsageError(f"--only: no test has '{args.only}' in its name")
    return chosen


def grade_class(args: argparse.Namespace, chosen: list[Lab]) -> int:
    from launcher.course import reports, submissions

    students, others = submissions.students_in(args.students)
    for other in others:
        terminal.note(f"{other} is not a plain folder, and is not graded")
    with (writing.replacing(args.output) if args.output
          else contextlib.nullcontext(sys.stdout.buffer)) as file:
        by_lab = [submissions.grade_all(lab, students, args.seed, args.jobs) for lab in chosen]
        file.write(reports.as_csv({student.name: list(grades)
                                   for student, grades in zip(students, zip(*by_lab))}))
    return 0


def grade_one(args: argparse.Namespace, chosen: list[Lab]) -> int:
    from launcher.course import grader, key, reports, submissions

    grades, bench = [], key.own_bench()
    bench.jobs = args.jobs
    with writing.replacing(args.junit) if args.junit else contextlib.nullcontext() as junit:
        for lab in chosen:
            grades += (submissions.grade_all(lab, [args.submission], args.seed, args.jobs)
                       if args.submission else [grader.grade(lab, bench, key.Key(lab), args.seed)])
            if not args.json:
                terminal.show(reports.as_text(grades[-1]))
                sys.stdout.flush()
        if junit:
            junit.write(reports.as_junit(grades))
    score, points = reports.total(grades)
    print(json.dumps(reports.as_gradescope(grades)) if args.json else f"Score: {score:g}/{points}")
    return int(score < points)


def run(args: argparse.Namespace) -> int:
    from launcher.course import autograder, key, labs

    check_flags(args)
    chosen = choose_labs(args)
    args.seed = next(seed for seed in (args.seed, labs.handout_seed(), 1) if seed is not None)
    args.jobs = args.jobs or limits.jobs()
    if args.gradescope:
        for lab in chosen:
            key.Key(lab).recorded(args.seed)  # a mistake in the lab shows here, not on the service
        packed = autograder.pack(chosen, args.seed)
        with writing.replacing(args.gradescope) as file:
            file.write(packed)
    elif args.record:
        for lab in chosen:
            (tree.SOURCE / lab.folder / "key.json").write_text(
                key.Key(lab, afresh=True).recorded(args.seed), "utf-8")
    else:
        return (grade_class if args.students else grade_one)(args, chosen)
    return 0
