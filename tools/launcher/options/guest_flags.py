"""The flags of the subcommands that run a program, and what they ask for."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from launcher.guest import images, programs
from launcher.guest.swap_disk import EVERY_SLOT, Defect, SwapDisk
from launcher.options import flags
from launcher.options.settings import Config

MOST_SLOT = images.MOST_SWAP // images.PAGE


def swap_size(text: str) -> int:
    """An argparse type."""
    size = flags.byte_size(text)
    if 0 < size < images.PAGE or size > 4 << 30:
        raise argparse.ArgumentTypeError(f"needs 0, or a size from 4K to 4G, not '{text}'")
    return min(size, images.MOST_SWAP)


def slot_list(text: str) -> list[int]:
    """An argparse type."""
    if text.strip().lower() == "all":
        return [EVERY_SLOT]
    words = text.replace(",", " ").split()
    if not (words and all(word.isdecimal() and 0 < int(word) <= MOST_SLOT for word in words)):
        raise argparse.ArgumentTypeError(f"needs slots from 1 to {MOST_SLOT}, such as 3,20, or "
                                         f"the word all; not '{text}'")
    return list(map(int, words))


def add_machine(parser: flags.Parser) -> None:
    """All but those of flags.add_pager."""
    parser.add_argument("--swap", metavar="SIZE", type=swap_size, default=images.DEFAULT_SWAP,
                        help="the swap disk's size, such as 512K or 256M; 0 for none (default: 2G)")
    for operation in "read", "write":
        parser.add_argument(f"--fail-{operation}s", metavar="SLOTS", type=slot_list, default=[],
                            action="extend", help=f"the swap disk fails each {operation} of these "
                            "slots, such as 3,20; or of all")
    parser.add_argument("--add", metavar="FILE", action="append", default=[],
                        help="put this file in the guest's working directory; repeatable")
    parser.add_argument("--tuned", action="store_true",
                        help="turn on the page daemon, clustered writes, read-ahead and zero-ahead")
    parser.add_argument("--realtime", action="store_true",
                        help="turn off the virtual clock: faster, but counts may vary between runs")


def add_all(parser: flags.Parser) -> None:
    flags.add_pager(parser, programs.DEFAULT_FRAMES, programs.FEWEST_FRAMES)
    add_machine(parser)
    flags.add_timeout(parser)


def config_from(args: argparse.Namespace, boot: Sequence[str] = ()) -> Config:
    return programs.configure(args.policy, args.frames, args.seed, args.set, tuned=args.tuned,
                              realtime=args.realtime, boot=boot, tlb=args.tlb)


def job_from(args: argparse.Namespace, command: list[str]) -> programs.Job:
    defects = [*(Defect("read", slot) for slot in args.fail_reads),
               *(Defect("write", slot) for slot in args.fail_writes)]
    return programs.Job(command, args.add, SwapDisk(args.swap, defects), args.timeout)
