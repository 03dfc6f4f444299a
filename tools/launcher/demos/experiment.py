"""What a demo is, and how it is carried out.

A demo is a grid of `faultline` commands, a row for each value of one variable. Every figure is read
from what such a command gives with --json, so the commands that a demo prints do repeat it.
"""

from __future__ import annotations

import shlex
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from launcher import cli
from launcher.charts.model import Column, plain
from launcher.errors import ToolError
from launcher.guest import programs
from launcher.options import guest_flags, policies, subject
from launcher.runs import engines, figures, outcome, question, result, survey

Answer = Mapping[str, Any]  # a command's JSON object


class Measure(NamedTuple):
    key: str
    heading: str
    read: Callable[[Answer], float] | None = None  # by default, the answer's own `key`
    show: Callable[[Any], str] = plain

    def of(self, answer: Answer) -> Any:
        return self.read(answer) if self.read else answer[self.key]


FAULTS = Measure("faults", "faults")
PAGE_OUTS = Measure("page_outs", "page-outs")


class Run(NamedTuple):
    value: Any
    series: str
    command: str
    figures: dict[str, Any]  # by the measures' keys


class Runs(list[Run]):
    def line(self, key: str, series: str = "") -> dict[Any, Any]:
        """One measure of one series, for each value of the variable."""
        return {run.value: run.figures[key] for run in self if run.series == series}


class Finding(NamedTuple):
    holds: bool  # the demo's claim, on these figures
    seen: str  # true whatever the figures are


class Demo(NamedTuple):
    name: str
    question: str
    method: str
    variable: Column
    values: Sequence[Any]
    command: Callable[[Any, str], str]  # what follows `faultline`, for a value and a series
    measures: Sequence[Measure]  # the first is the one to plot
    claim: str
    judge: Callable[[Runs], Finding]
    why: str  # told only if the claim holds
    series: Sequence[str] = ("",)
    log_x: bool = False


def answer_to(command: str) -> Answer:
    """What `faultline COMMAND` prints with --json. The subcommand is refs or run; or compare, of
    one policy, whose result this is."""
    name, *words = shlex.split(command)
    args = cli.parse(name, words)
    if name == "compare":
        frames = subject.frames(args)
        with survey.begin(args, frames, frames) as study:
            return figures.as_json([study.run(study.names[0], frames)])[0]
    if name == "refs":
        asked = question.from_arguments(args)
        replayed = engines.replay(asked.config, asked.source)
        return result.as_json(replayed, replayed.explain())
    done = programs.run(guest_flags.config_from(args), guest_flags.job_from(args, args.program))
    if done.exit_status:
        said = "; ".join(done.complaints)
        raise ToolError(f"`faultline {command}` ended with status {done.exit_status}: {said}")
    return outcome.as_json(done)


def fitted(demo: Demo) -> tuple[Demo, list[str]]:
    """Without the series whose policy this handout lacks, and why each is gone."""
    missing = {}
    for series in demo.series:
        for value in demo.values:
            name, *words = shlex.split(demo.command(value, series))
            try:
                args = cli.parse(name, words)
                policies.resolve(args.policy[0] if name == "compare" else
                                 question.policy_name(args))
            except policies.Absent as absent:
                missing[series] = str(absent)
    if not missing:
        return demo, []
    partial = demo._replace(series=[each for each in demo.series if each not in missing],
                            judge=lambda _: Finding(False, "A part of it is left out."))
    return partial, list(dict.fromkeys(missing.values()))


def carry_out(demo: Demo) -> Runs:
    runs = Runs()
    for series in demo.series:
        for value in demo.values:
            command = demo.command(value, series)
            answer = answer_to(command)
            runs.append(Run(value, series, f"faultline {command}",
                            {measure.key: measure.of(answer) for measure in demo.measures}))
    return runs
