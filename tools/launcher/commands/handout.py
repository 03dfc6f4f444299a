"""Make a student's copy of Faultline for one lab, with its solution cut out.

The copy has no history. It builds, boots and grades itself.
"""

from __future__ import annotations

import argparse
from pathlib import Path

from launcher.options import flags

EXAMPLE = """\
faultline handout ~/lab3 3
faultline handout --seed 2041 handouts/ada 2"""


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="a new or empty folder")
    parser.add_argument("lab", metavar="LAB", help="the lab's number")
    parser.add_argument("--seed", metavar="N", type=flags.whole_number(0), default=1,
                        help="seeds the lab's questions and tests (default: 1)")
    parser.add_argument("--closed", action="store_true",
                        help="also leave out the policies that would earn the marks of lab 6")


def run(args: argparse.Namespace) -> int:
    from course import handout, labs

    labs.require_full_tree("making another")
    lab = labs.find(args.lab)
    handout.write(lab, args.folder, args.seed, args.closed)
    print(f"{lab.title}\nStart with {args.folder / lab.folder}/README.md")
    return 0
