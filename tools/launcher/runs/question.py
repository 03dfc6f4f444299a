"""All that is asked about a string: the policy, the frames, the input and the starting state."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import NamedTuple

from launcher.errors import UsageError
from launcher.options import flags, policies, settings, source, start
from launcher.options.settings import Config
from launcher.options.source import Source
from launcher.runs import engines

WINDOW_POLICY = "lru"  # see kernel/instruments/string_window.h


class Question(NamedTuple):
    config: Config
    source: Source


def window_of(args: argparse.Namespace) -> int | None:
    return getattr(args, "window", None)


def policy_name(args: argparse.Namespace) -> str:
    return WINDOW_POLICY if window_of(args) else args.policy or policies.default_name()


def frames_for(args: argparse.Namespace, start_words: list[str]) -> int:
    """--frames; or else as many as the start names; or else the usual number."""
    if args.frames:
        return int(args.frames)
    has_text = {"--start", "--start-file"} & set(start.given(args))
    paging = source.as_words({"--page-size": args.page_size, "--base": args.base,
                              "--tlb": args.tlb})
    return engines.frames_for_start(*start_words, *paging) if has_text else flags.STRING_FRAMES


def about_window(window: int, seed: int = 1, assignments: Sequence[str] = (),
                 tlb: str | None = None) -> Config:
    most = policies.describe(WINDOW_POLICY).settings["frames"].most
    if window > most:
        raise UsageError(f"--window must be from 1 to {most}, not {window}")
    config = settings.configure(WINDOW_POLICY, window, seed, assignments, tlb=tlb)
    return config._replace(window=window)


def from_arguments(args: argparse.Namespace) -> Question:
    window, start_words = window_of(args), start.words(args)
    if not window:
        config = settings.configure(policy_name(args), frames_for(args, start_words), args.seed,
                                    args.set, tlb=args.tlb)
        return Question(config, source.from_arguments(args, start_words))
    for flag in "policy", "frames", "hand", "now":
        if getattr(args, flag) is not None:
            raise UsageError(f"--window cannot go with --{flag}: it keeps just the pages of the "
                             f"last {window} references, in as many frames as they need")
    return Question(about_window(window, args.seed, args.set, args.tlb),
                    source.from_arguments(args, start_words))
