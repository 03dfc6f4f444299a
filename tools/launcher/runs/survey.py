"""What compare and curve share: one input, run under several policies in several sizes of memory.

    input                in the simulator                 with --kernel
    a string or a file   as `sim` does                    as `refs` does
    --run PROGRAM        replays one recorded trace       as `run` does, afresh each time

Where a replay cannot promise the counts of `run`, the kernel gives them, even without --kernel.
sweep.py decides when each run takes place.
"""

from __future__ import annotations

import argparse
import contextlib
import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from launcher import charts
from launcher.errors import Failure, ToolError, UsageError
from launcher.guest import programs, standard_input
from launcher.guest.link import Sink, Stream
from launcher.guest.machine import Host
from launcher.guest.swap_disk import SwapDisk
from launcher.host import build, scratch
from launcher.options import flags, guest_flags, policies, settings, source, subject
from launcher.options.settings import Config
from launcher.options.source import Source
from launcher.output import progress, terminal
from launcher.output.units import counted
from launcher.runs import engines, explanation, figures, result
from launcher.runs.figures import Figure, Point, Run
from launcher.runs.outcome import Outcome
from launcher.runs.result import Result

Answer = TypeVar("Answer")

EVERY_POLICY = "all"
AMPLE_FRAMES = 65536
ENGINES = {"kernel": "on the kernel and its MMU", "simulator": "in the simulator"}


def add_arguments(parser: flags.Parser, usual_policies: str, tlb_remark: str = "") -> None:
    parser.add_argument("--policy", metavar="A,B", action="append",
                        help=f"policies, or all, textbook or later (default: {usual_policies})")
    parser.set_defaults(usual_policies=usual_policies)
    parser.add_argument("--kernel", action="store_true",
                        help="boot the kernel for each figure, in place of the simulator")
    charts.add_output(parser)
    subject.add_arguments(parser, tlb_remark)


def policy_names(typed: str) -> list[str]:
    words = [word.strip() for word in typed.split(",") if word.strip()]
    if not words:
        raise UsageError("--policy needs names with commas between them, such as fifo,lru")
    lists = (policies.group(word) or [policies.resolve(word)] for word in words)
    return list(dict.fromkeys(name for names in lists for name in names))


def key_of(assignment: str) -> str:
    return settings.tidy(assignment).partition("=")[0]


def for_policy(name: str, names: Sequence[str], assignments: Sequence[str]) -> list[str]:
    """An option goes to the policies that have it. If none has, configure says who does."""

    def applies(assignment: str) -> bool:
        key, _, value = settings.tidy(assignment).partition("=")
        knowing = [] if value.isdecimal() else policies.having_option(key, value)
        owners = knowing if set(knowing) & set(names) else policies.having_option(key)
        return name in owners or not set(owners) & set(names)

    return list(filter(applies, assignments))


def engine_of_all(runs: Sequence[Run]) -> str:
    return "kernel" if all(run.engine == "kernel" for run in runs) else "simulator"


def watch_of(args: argparse.Namespace) -> int:
    """0 if there is none. A value that is no number is refused later, with the other settings."""
    values = [settings.tidy(each).partition("=")[2] for each in args.set if key_of(each) == "watch"]
    return int(values[-1]) if args.program and values and values[-1].isdecimal() else 0


class Survey:
    """Made by `begin`. Several threads may call first_figure and run_on_kernel at once, so those
    change nothing: `accept` takes note of what they found."""

    def __init__(self, args: argparse.Namespace, fewest_frames: int, most_frames: int,
                 tlb: str | None, trace: Path) -> None:
        self.args, self.fewest_frames, self.most_frames = args, fewest_frames, most_frames
        self.trace = trace  # where a program's references go
        self.has_to_record = bool(args.program and not args.kernel)
        self.watch = watch_of(args)
        self.tlb = tlb  # of the first run, if they differ
        self.instructions = 0  # of the recorded run
        self.runs_program = bool(args.program and args.kernel)
        self.names = policy_names(",".join(args.policy or [args.usual_policies]))
        self.notes: list[str] = []
        self.left_out: dict[str, str] = {}  # why, for each policy that gave no figure
        self.sent_to_kernel: dict[str, dict[str, list[int]]] = {}  # by reason and policy: frames
        self.doubted: dict[str, dict[str, None]] = {}  # by reason: policies, for a trace's file
        self.stop: SystemExit | None = None  # after Ctrl-C
        self.typed = standard_input.Replay()
        self.source = source.from_text("")
        # With --run, the simulator has its ticks and references from the trace. Only the recorder
        # needs these.
        self.for_recorder = [each for each in args.set if args.program and not args.kernel
                             and key_of(each) in ("tick-ms", "watch")]

    def note(self, text: str | None) -> None:
        if text and text not in self.notes:
            self.notes.append(text)
            terminal.note(text)

    def assignments(self, name: str) -> list[str]:
        return for_policy(name, self.names,
                          [each for each in self.args.set if each not in self.for_recorder])

    def configure(self, point: Point) -> Config:
        name, frames, tlb = point
        args, assignments = self.args, self.assignments(name)
        if self.runs_program:
            return programs.configure(name, frames, args.seed, assignments, tuned=args.tuned,
                                      realtime=args.realtime, tlb=tlb)
        config = settings.configure(name, frames, args.seed, assignments,
                                    program=bool(args.program), tlb=tlb)
        for key in map(key_of, assignments):
            if config.policy.settings[key].group == "program":
                raise UsageError(f"--set {key} needs --kernel: the simulator has only the plain "
                                 "pager")
        return config

    def can_go_on_after(self, error: Failure, name: str) -> bool:
        """Unless the user asked for it by name, one policy that is broken hides no other."""
        typed = ",".join(self.args.policy or [EVERY_POLICY]).lower().split(",")
        return (isinstance(error, (ToolError, explanation.CountTooWide))
                and (any(map(policies.group, typed)) or name not in self.names))

    def each_policy(self, work: Callable[[str], Answer], names: Sequence[str]) -> dict[str, Answer]:
        """Leaves out those for which `work` fails, if the rest can go on."""
        answers, errors = {}, {}
        for name in names:
            if name not in self.left_out:
                try:
                    answers[name] = work(name)
                except Failure as error:
                    if not self.can_go_on_after(error, name):
                        raise
                    errors[name] = error
        if errors and not answers:
            raise next(iter(errors.values()))
        for name, cause in errors.items():
            self.leave_out(name, " ".join(str(cause).splitlines()[:3]))
        return answers

    def leave_out(self, name: str, reason: str) -> None:
        self.left_out[name] = reason
        self.note(f"{name} is left out: {reason}")

    def check_policies(self, frames: int) -> None:
        """Finds a mistake in the settings before any long work."""

        def check(name: str) -> None:
            most = policies.describe(name).most_frames
            if most and frames > most and len(self.names) > 1:
                self.leave_out(name, f"it takes at most {most:,} frames")
            else:
                self.configure(Point(name, frames, self.tlb))

        build.make_early(*(target for name in self.names for target in settings.host_targets(name)))
        self.each_policy(check, self.names)
        if set(self.names) <= set(self.left_out):
            raise UsageError(f"--frames: none of these policies takes {frames:,} frames")

    def run_program(self, config: Config, sinks: Mapping[Stream, Sink] = {}) -> Outcome:
        """Every run gets the same standard input."""
        job = guest_flags.job_from(self.args, self.args.program)
        return programs.run(config, job._replace(fewest_frames=self.fewest_frames),
                            Host(sinks, self.typed.from_the_start()))

    def trace_at(self, path: Path) -> Source:
        return source.from_file(str(path), *source.as_words({"--tick": self.args.tick,
                                                             "--page-size": self.args.page_size}))

    def record(self) -> None:
        args = self.args
        config = programs.recorder(max(self.most_frames, programs.FEWEST_FRAMES),
                                   [*map(settings.tidy, args.set), f"seed={args.seed}",
                                    f"virtual-clock={not args.realtime:d}"])
        progress.begin("recording the program's references")
        with self.trace.open("wb") as file:
            recorded = self.run_program(config, {Stream.TRACE: file.write})
        progress.begin("")
        self.note(subject.failure(recorded))
        self.instructions = recorded.counts["references"]
        self.source, self.has_to_record = self.trace_at(self.trace), False

    def first_figure(self, point: Point, other_input: Source | None = None) -> Figure:
        """If it has a kernel_reason, the kernel must stand in."""
        args, config = self.args, self.configure(point)
        if self.runs_program:
            ran = self.run_program(config)
            return Figure(ran, [subject.failure(ran)])
        given = (other_input or self.source)._replace(large=False)  # so no line of progress
        if args.program:
            # What `watch` sees depends on the policy, so then no replay is the kernel's run.
            as_kernel = ["--by-address"] * (not (self.watch or args.page_size))
            return self.judged(engines.simulate(config,
                                                given._replace(flags=[*given.flags, *as_kernel])))
        run = (engines.replay(config, given, timeout=args.timeout) if args.kernel
               else engines.simulate(config, given))
        return Figure(run, run.explain()["notes"] if run.reading.has_start else run.reading.notes)

    def judged(self, replay: Result) -> Figure:
        """Can this replay of the program's trace promise the counts of a run?"""
        config = replay.config
        if config.tlb:
            replay = replay._replace(counts={**replay.counts, "instructions": self.instructions})
        if replay.reading.merged_size:
            return Figure(replay)
        if config.frames < programs.FEWEST_FRAMES:
            return Figure(replay, [
                f"the kernel cannot run a program in fewer than {programs.FEWEST_FRAMES} frames, "
                "so those figures are the simulator's alone"])
        if self.args.tick is not None and config.policy.uses_ticks:
            return Figure(replay, [
                "the kernel has no --tick, so the figures of policies that use ticks are the "
                "simulator's alone, and `faultline run` gives others"])
        return Figure(replay, kernel_reason=figures.needs_kernel(replay, SwapDisk(self.args.swap)))

    def run_on_kernel(self, point: Point) -> Outcome:
        args, (name, frames, tlb) = self.args, point
        return self.run_program(programs.configure(
            name, frames, args.seed, [*self.assignments(name), *self.for_recorder],
            realtime=args.realtime, tlb=tlb))

    def accept(self, figure: Figure) -> Run:
        run, name = figure.run, figure.run.config.policy.name
        for text in figure.notes:
            self.note(text)
        if figure.kernel_reason:
            by_policy = self.sent_to_kernel.setdefault(figure.kernel_reason, {})
            by_policy.setdefault(name, []).append(run.config.frames)
        if isinstance(run, Result) and not self.args.program:
            for reason in run.reading.caveats:
                self.doubted.setdefault(reason, {})[name] = None
        return run

    def run(self, name: str, frames: int) -> Run:
        """For one figure alone."""
        point = Point(name, frames, self.tlb)
        figure = self.first_figure(point)
        return self.accept(figure.counted_by(self.run_on_kernel(point)) if figure.kernel_reason
                           else figure)

    def optimum(self, best: Run, others: Sequence[Run]) -> int | None:
        """The faults of a run of opt; or None, with a note, if they are not the fewest possible."""
        reason = figures.false_optimum(best, others) if self.args.program else None
        if reason:
            self.note(f"{best.config.policy.name} is not the optimum here, and none is claimed: "
                      f"{reason}")
        return None if reason else best.counts["faults"]

    def explain_engines(self, sizes: int) -> list[str]:
        """Notes where a replay was not enough, and why. Returns a paragraph for the chart, if the
        kernel stood in. `sizes` is how many each policy was run in."""
        for reason, doubted in self.doubted.items():
            self.note(f"`faultline run` may give other counts under {', '.join(doubted)}, because "
                      f"{reason}")
        for reason, by_policy in self.sent_to_kernel.items():
            names = [name if len(frames) == sizes else f"{name} (in {len(frames)} of the sizes)"
                     for name, frames in by_policy.items()]
            self.note(f"the kernel counted {', '.join(names)}, because {reason}")
        names = sorted({name for by_policy in self.sent_to_kernel.values() for name in by_policy})
        return [f"The kernel stood in for the simulator under {', '.join(names)}."] * bool(names)

    def boots_for_every_figure(self) -> bool:
        if self.runs_program or not self.args.program:
            return self.runs_program
        probe = engines.simulate(settings.configure(programs.RECORDER, AMPLE_FRAMES), self.source)
        return bool(probe.reading.caveats)

    def frames_enough(self) -> int:
        """So many frames hold every page, as far as one run can tell."""
        if not self.runs_program:
            return engines.read(self.source).pages
        ran = self.run_program(programs.configure(policies.default_name(), AMPLE_FRAMES))
        self.note(subject.failure(ran))
        return ran.counts["faults"] + ran.counts["cow_copies"]

    def subtitle(self, runs: Sequence[Run]) -> str:
        args, first = self.args, runs[0]
        used = {run.engine for run in runs}
        parts = [f"Counted {ENGINES[engine_of_all(runs)]}"]
        if args.program and "simulator" in used:
            parts[0] += ", from one trace recorded on the kernel"
        if len(used) > 1:
            parts[0] += ", or on the kernel where a replay could differ"
        if isinstance(first, Result):
            reading = first.reading
            parts.append(f"{counted(reading.references, 'reference')} to "
                         f"{counted(reading.pages, 'page')}")
            if reading.merged_size:
                parts.append(f"neighbouring pages merged into pages of {args.page_size}")
            if reading.has_start:
                parts.append("from a starting state")
            if reading.tick_every and any(run.config.policy.uses_ticks for run in runs):
                parts.append(f"a tick every {counted(reading.tick_every, 'reference')} (--tick)")
        parts += [f"a modelled TLB (--tlb {args.tlb})"] * bool(args.tlb)
        parts += ["approximate"] * any(run.watch for run in runs)
        parts += [*map(settings.tidy, args.set), *["tuned"] * args.tuned,
                  *[f"seed {args.seed}"] * (args.seed != 1)]
        return f"Input: {subject.name(args)}\n{'; '.join(parts)}"

    def present(self, chart: charts.Chart, runs: Sequence[Run], **json_keys: Any) -> None:
        """The file comes last, so that the figures are not lost if it cannot be written.
        After Ctrl-C there is none: it would replace an earlier file with only some figures."""
        one_each = {run.config.policy.name: run for run in runs if isinstance(run, Result)}
        for text in explanation.idle_flags(list(one_each.values())):
            self.note(text)
        watch = max(run.watch for run in runs)
        if watch:
            text = result.approximation(watch)
            self.notes.append(text)
            chart = chart._replace(notes=[*chart.notes, f"{text.capitalize()}."])
        if self.args.json:
            print(json.dumps({"version": result.JSON_VERSION, "engine": engine_of_all(runs),
                              "notes": self.notes, "left_out": self.left_out,
                              "approximate": bool(watch), **json_keys}))
        else:
            terminal.show(charts.as_text(chart))
        sys.stdout.flush()
        if self.stop:
            raise self.stop
        charts.save(chart, self.args.output)


@contextlib.contextmanager
def begin(args: argparse.Namespace, fewest_frames: int, most_frames: int,
          start_words: Sequence[str] = (), tlb: str | None = None,
          sweep_records: bool = False) -> Iterator[Survey]:
    """Checks all that was asked for, then gets the input ready to be read again and again.
    `tlb` stands in for a --tlb that is a range. If nothing needs a program's trace before the sweep
    does, `sweep_records` lets it use the other cores meanwhile."""
    subject.check(args, args.kernel, fewest_frames)
    charts.check_output(args.output, subject.files_read(args))
    with scratch.folder() as folder:
        survey = Survey(args, fewest_frames, most_frames, tlb or args.tlb, folder / "trace")
        if not args.program:
            survey.source = source.from_arguments(args, start_words).repeatable()
        survey.check_policies(most_frames)
        if survey.watch and not args.kernel:  # the simulator's settings were checked without it
            programs.configure(programs.RECORDER, most_frames, assignments=[
                each for each in args.set if key_of(each) in ("watch", "soft-bits")])
        try:
            if survey.has_to_record and not sweep_records:
                survey.record()
            yield survey
        finally:
            progress.begin("")
