"""What `refs` and `sim` share: the same flags in, and the same output out."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable

from launcher.errors import UsageError
from launcher.options import flags, settings, source, start
from launcher.output import render, table, terminal
from launcher.runs import explanation, question, result
from launcher.runs.engines import Steps

Engine = Callable[[settings.Config, source.Source, Steps], result.Result]


def add_arguments(parser: flags.Parser) -> None:
    flags.add_pager(parser)
    parser.set_defaults(policy=None, frames=None)  # a start or a window may decide them
    flags.add_input(parser)
    start.add_arguments(parser)
    parser.add_argument("--window", metavar="N", type=flags.whole_number(1),
                        help="in place of a policy and frames: keep the working set, which is the "
                        "pages of the last N references")
    flags.add_json(parser)
    parser.add_argument("--steps", action="store_true",
                        help="add `steps` to the JSON; draw the table however long the input")
    parser.add_argument("--explain", action="store_true",
                        help="show R, M, counters and the hand, and why each victim was chosen")
    parser.add_argument("--table", type=str.lower, choices=list(render.STYLES),
                        help="how to draw the table (default: text)")


def steps_needed(args: argparse.Namespace) -> Steps:
    if args.json and (args.explain or args.table):
        raise UsageError("--json prints no table, so it cannot go with --explain or --table; "
                         "--steps adds each step to the JSON")
    if args.steps or args.explain:
        return Steps.ALL
    return Steps.NONE if args.json else Steps.IF_SHORT


def run(args: argparse.Namespace, engine: Engine) -> int:
    steps = steps_needed(args)
    asked = question.from_arguments(args)
    done = engine(asked.config, asked.source, steps)
    parts = ["--steps"] * args.steps if args.json else ["--table", *["--explain"] * args.explain]
    told = explanation.of_only(done, *parts)
    for note in result.notes(done, told):
        terminal.note(note)
    if args.json:
        print(json.dumps(result.as_json(done, told)))
    else:
        terminal.show(render.STYLES[args.table or "text"](table.from_json(told)))
    return 0
