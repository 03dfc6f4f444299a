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
from launcher.options import flags, policies
from launcher.output import terminal, writing

if TYPE_CHECKING:
    from course.grader import Grade
    from course.labs import Lab

EXAMPLE = """\
faultline grade
faultline grade 2 3 --json --junit results.xml
faultline grade 3 --class submissions.zip --output marks.csv
faultline grade 3 --class submissions.zip --gradebook grades.csv --output upload.csv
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
                      help="grade the lab's own files from this folder or archive")
    mode.add_argument("--class", metavar="DIR", type=Path, dest="students",
                      help="grade each student in this folder or ZIP file, into one CSV")
    mode.add_argument("--gradescope", metavar="FILE",
                      help="grade nothing: write an autograder, as a zip file")
    mode.add_argument("--record", action="store_true",
                      help="grade nothing: store this tree's results as the labs' key.json")
    parser.add_argument("--output", metavar="FILE",
                        help="where --class writes its CSV (default: standard output)")
    parser.add_argument("--gradebook", metavar="FILE", type=Path,
                        help="--class writes this sheet of Canvas or Moodle, with the marks in it")
    parser.add_argument("--column", metavar="TEXT",
                        help="the gradebook's column to fill (default: the one that names the lab)")
    parser.add_argument("--feedback", metavar="DIR", type=Path,
                        help="--class also writes each student's full report into this folder")
    parser.add_argument("--jobs", metavar="N", type=flags.whole_number(1),
                        help="how many tests to run at once (default: what the host has room for)")


def check_flags(args: argparse.Namespace) -> None:
    from course import labs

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
    if (args.gradebook or args.feedback) and not args.students:
        raise UsageError("--gradebook and --feedback need --class")
    if args.column and not args.gradebook:
        raise UsageError("--column needs --gradebook")
    outputs = {"--junit": args.junit, "--output": args.output, "--gradescope": args.gradescope}
    inputs = args.submission, args.students, args.gradebook
    writing.check_apart([(flag, name) for flag, name in outputs.items() if name],
                        [str(path) for path in inputs if path])


def choose_labs(args: argparse.Namespace) -> list[Lab]:
    from course import labs

    named = {lab.number: lab._replace(only=args.only)
             for lab in [*map(labs.find, args.labs)] or labs.every()}
    chosen = [lab for lab in named.values() if lab.items("test", 1) or lab.items("question", 1)]
    if not chosen:
        raise UsageError(f"--only: no test has '{args.only}' in its name")
    return chosen


def grade_class(args: argparse.Namespace, chosen: list[Lab]) -> int:
    from course import classes, gradebooks

    gradebook = args.gradebook and gradebooks.Gradebook(args.gradebook, chosen, args.column)
    with (writing.replacing(args.output) if args.output
          else contextlib.nullcontext(sys.stdout.buffer)) as file:
        file.write(classes.marks(args.students, chosen, args.seed, args.jobs, gradebook,
                                 args.feedback))
    return 0


def grade_here(args: argparse.Namespace, lab: Lab) -> list[Grade]:
    """Empty for an extension, if this copy has no solution to enter."""
    from course import grader, key, submissions, unmarked

    bench = key.own_bench()
    if not (lab.is_designed and grader.is_model(lab, bench)):
        grade = grader.grade(lab, bench, key.Key(lab), args.seed)
        return [grade._replace(notes=[*unmarked.warnings(lab), *grade.notes])]
    if solution := submissions.our_solution(lab):
        return submissions.grade_all(lab, [solution], args.seed, args.jobs, is_ours=True)
    key.Key(lab).results([f"run --policy {policies.default_name()} hello"])
    terminal.note(f"lab {lab.number} is skipped, because this copy has no solution to it. The tree "
                  "builds and boots, so it can grade students' work")
    return []


def grade_one(args: argparse.Namespace, chosen: list[Lab]) -> int:
    from course import exports, key, reports, submissions

    handed_in = [exports.one_student(args.submission)] if args.submission else []
    grades = []
    key.own_bench().jobs = args.jobs
    with writing.replacing(args.junit) if args.junit else contextlib.nullcontext() as junit:
        for lab in chosen:
            for grade in (submissions.grade_all(lab, handed_in, args.seed, args.jobs) if handed_in
                          else grade_here(args, lab)):
                grades.append(grade)
                if not args.json:
                    terminal.show(reports.as_text(grade))
                    sys.stdout.flush()
        if junit:
            junit.write(reports.as_junit(grades))
    score, points = reports.total(grades)
    print(json.dumps(reports.as_gradescope(grades)) if args.json else f"Score: {score:g}/{points}")
    return int(score < points)


def run(args: argparse.Namespace) -> int:
    from course import autograder, key, labs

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
            recorded = key.Key(lab, afresh=True).recorded(args.seed)
            with writing.replacing(str(tree.SOURCE / lab.folder / "key.json")) as file:
                file.write(recorded.encode())
    else:
        return (grade_class if args.students else grade_one)(args, chosen)
    return 0
