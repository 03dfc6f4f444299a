"""Boot the kernel, and make a string's references on the real MMU.

A program touches the pages one by one, and every fault that is counted is one
that the CPU raised. A short input gets the textbook's table, and a long one
the totals.
"""

from __future__ import annotations

import argparse
import functools

from launcher.options import flags, settings
from launcher.runs import engines, question, strings

EXAMPLE = """\
faultline refs --policy fifo --frames 3 "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"
faultline refs "1w 2 3 4 1 2w 5" --policy enhanced-clock --explain"""


def add_arguments(parser: flags.Parser) -> None:
    strings.add_arguments(parser)
    flags.add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    settings.build_early(question.policy_name(args), engines.replay_targets)
    return strings.run(args, functools.partial(engines.replay, timeout=args.timeout))
