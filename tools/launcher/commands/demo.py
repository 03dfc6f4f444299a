"""Run one of the textbook's experiments on the kernel, or list them.

A demo prints its question, the table that it measured, what to notice in it,
and the commands that repeat each figure.
"""

from __future__ import annotations

import argparse
import json

from launcher import charts
from launcher.demos import DEMOS, experiment, report
from launcher.errors import UsageError, did_you_mean
from launcher.options import flags
from launcher.output import terminal
from launcher.runs import result

EXAMPLE = """\
faultline demo
faultline demo thrashing --output thrashing.svg"""


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help=f"one of: {', '.join(DEMOS)}")
    flags.add_json(parser)
    charts.add_output(parser)


def list_demos(args: argparse.Namespace) -> None:
    if args.output is not None:
        raise UsageError("--output needs a demo's NAME. `faultline demo` lists them")
    if args.json:
        print(json.dumps({"version": result.JSON_VERSION,
                          "demos": list(map(report.description, DEMOS.values()))}))
        return
    print("Experiments for `faultline demo NAME`:")
    for demo in DEMOS.values():
        terminal.show(terminal.wrap(demo.question, f"  {demo.name:13}", " " * 15))


def find(name: str) -> experiment.Demo:
    tidy = "-".join(name.lower().replace("_", " ").split())
    if tidy not in DEMOS:
        raise UsageError(f"'{name}' is not a demo{did_you_mean(tidy, DEMOS)}. "
                         "`faultline demo` lists them")
    return DEMOS[tidy]


def run(args: argparse.Namespace) -> int:
    if args.name is None:
        list_demos(args)
        return 0
    demo, reasons = experiment.fitted(find(args.name))
    charts.check_output(args.output)
    for reason in reasons:
        terminal.note(f"{'a part of ' * bool(demo.series)}the demo is skipped: {reason}")
    if not demo.series:
        if args.json:
            print(json.dumps(report.as_json(demo, experiment.Runs())))
        return 0
    runs = experiment.carry_out(demo)
    chart = report.as_chart(demo, runs)
    charts.save(chart, args.output)
    if args.json:
        print(json.dumps(report.as_json(demo, runs)))
    else:
        terminal.show(charts.as_text(chart))
        print("\nTo repeat it, column by column:", *(each.command for each in runs), sep="\n  ")
    return 0
