"""Translate addresses on any machine, and find what its page tables cost.

It shows each address in binary, cut into its fields, and the way through the
TLB and the levels. It only looks up: it handles no fault and changes nothing,
so each address meets the same tables.
"""

from __future__ import annotations

import argparse
import json

from launcher.errors import UsageError
from launcher.options import flags, source, start
from launcher.output import render, terminal
from launcher.runs import translation

EXAMPLE = """\
faultline translate --machine x86-64 0x00007f3a1c2d5e6f
faultline translate --page-size 512 --start-file table.txt "700 1100 2100"
faultline translate --address-bits 32 --page-size 4K --tlb 128:4
faultline translate --machine sv39 --mapped 0:2G"""

MACHINE_FLAGS = {
    "--machine": ("NAME", "i386, pae, x86-64, sv32 or sv39 (default: i386, unless one of the next "
                  "four flags is given)"),
    "--address-bits": ("N", "of a virtual address, up to 64 (default: 32)"),
    "--page-size": ("N", "in bytes (default: 4K)"),
    "--entry-bytes": ("N", "of a page-table entry; each table then fills a page, and the top level "
                      "takes the bits that are left (default: 4, in one level)"),
    "--levels": ("A,B", "the bits of each level's index, from the top"),
}


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("string", metavar="ADDRESSES", nargs="*", help='such as "0x1a4 0x230"')
    parser.add_argument("--file", metavar="FILE", help="of addresses; - is standard input")
    for flag, (metavar, text) in MACHINE_FLAGS.items():
        parser.add_argument(flag, metavar=metavar, help=text)
    parser.add_argument("--mapped", metavar="START:SIZE,...", action="append", default=[],
                        help="ranges that are in use, besides the pages of the addresses")
    flags.add_tlb(parser)
    start.add_tables(parser, "the page table: columns page and frame, and perhaps valid")
    flags.add_reading(parser)
    parser.set_defaults(tick=None)
    parser.add_argument("--table", type=str.lower, choices=list(render.STYLES),
                        help="how to write the working (default: text)")
    flags.add_json(parser)


def question_from(args: argparse.Namespace) -> source.Source:
    words = [*start.words(args), *(word for each in args.mapped for word in ("--mapped", each)),
             *source.as_words({flag: start.value_of(args, flag)
                               for flag in (*MACHINE_FLAGS, "--tlb", "--base")})]
    if args.string or args.file is not None:
        return source.from_arguments(args, words)
    return source.Source(words)


def run(args: argparse.Namespace) -> int:
    if args.json and args.table:
        raise UsageError("--json prints no table, so it cannot go with --table")
    told = translation.ask(question_from(args))
    for note in told["notes"]:
        terminal.note(note)
    if args.json:
        print(json.dumps(translation.as_json(told)))
    else:
        style = args.table or "text"
        terminal.show(render.paragraphs(render.PARAGRAPHS[style](f"{told['title']}."),
                                        *translation.working(told["working"], style)))
    return 0
