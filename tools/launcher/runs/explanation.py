"""Hands the lines of runs to tools/explain/, which works out their figures, tables and sentences.

`parts` are its flags: --steps, --states, --table and --explain.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, Protocol

from launcher.errors import UsageError
from launcher.host import build, native
from launcher.options.settings import EXPLAIN, Config

Told = dict[str, Any]  # its JSON for one run


class CountTooWide(UsageError):
    """A count in the start is wrong for one policy, and may be right for another."""


class Run(Protocol):
    @property
    def engine(self) -> str: ...
    @property
    def config(self) -> Config: ...
    @property
    def counts(self) -> dict[str, int]: ...
    @property
    def lines(self) -> list[str]: ...


def text_of(run: Run) -> bytes:
    keys = [word.partition("=")[0] for word in run.config.words]
    counts = [f"count\t{name}\t{number}" for name, number in run.counts.items()]
    head = "\t".join(["run", run.engine, str(run.config.frames), *keys])
    return "\n".join([head, *run.lines, *counts, ""]).encode()


def of_all(runs: Sequence[Run], *parts: str) -> dict[str, Any]:
    [program] = build.make(EXPLAIN)
    told: dict[str, Any] = json.loads("".join(native.run(program, [*parts], map(text_of, runs))))
    for each in told["runs"]:
        if each.get("count_too_wide"):
            raise CountTooWide(each["count_too_wide"])
    return told


def of_each(runs: Sequence[Run], *parts: str) -> list[Told]:
    return list(of_all(runs, *parts)["runs"]) if runs else []


def of(run: Run, *parts: str) -> Told:
    return of_each([run], *parts)[0]


def of_only(run: Run, *parts: str) -> Told:
    """For a command with one run, whose notes then tell of the flags that changed nothing."""
    told = of_all([run], *parts)
    [own] = told["runs"]
    return {**own, "notes": [*own.get("notes", []), *told["idle_flags"]]}


def idle_flags(runs: Sequence[Run]) -> list[str]:
    """A note for each flag that none of the policies takes into account."""
    return list(of_all(runs)["idle_flags"]) if runs else []
