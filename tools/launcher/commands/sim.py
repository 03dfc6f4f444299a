"""Run a reference string or a trace through the simulator.

The simulator is built from the kernel's own policy files, and gives the same
answers as `refs`, far faster. A short input gets the textbook's table, and a
long one the totals.
"""

from __future__ import annotations

import argparse

from launcher.options import flags
from launcher.runs import engines, strings

EXAMPLE = """\
faultline sim --policy lru --frames 4 "1 2 3 4 1 2 5 1 2 3 4 5"
faultline sim --policy aging --tick 2 --explain "a b c a d:w b e a"
faultline sim --policy lru --start "1 2w 3" "1 4 5 2"
faultline sim --window 4 "c c d b c e c e a d"
faultline sim --frames 64 --file gcc.trace.gz"""


def add_arguments(parser: flags.Parser) -> None:
    strings.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    return strings.run(args, engines.simulate)
