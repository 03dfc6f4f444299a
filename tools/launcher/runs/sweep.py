"""Gets all the figures of a survey, on every core, and shows them as they come.

A long run that starts last would leave the other cores idle. So the simulator goes first, and its
counts tell how long each run will take where the kernel must stand in. While one core still records
a program's trace, the first part of the trace gives the others a head start.
"""

from __future__ import annotations

import contextlib
import re
import signal
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from pathlib import Path

from launcher.charts import Chart, tables
from launcher.errors import Failure
from launcher.guest import meter, programs
from launcher.host import build, workers
from launcher.options import policies
from launcher.output import progress
from launcher.output.board import Board
from launcher.output.units import counted
from launcher.runs import engines
from launcher.runs.figures import Figure, Point, Run
from launcher.runs.outcome import Outcome
from launcher.runs.survey import Survey

Curves = dict[str, list[Run]]  # by policy
CTRL_C = 128 + signal.SIGINT
FIRST_PART = 1 << 19  # bytes of a trace


def guess_of_time(point: Point) -> tuple[int, int]:
    """With no counts to go by: less memory brings more faults, a policy that sees each reference
    brings soft faults, and one that needs the future has the program run twice."""
    policy = policies.describe(point.policy)
    return -point.frames, policy.needs_references + policy.needs_future


def estimate_of_time(replay: Run) -> int:
    """Of the same run on the kernel, in soft faults."""
    policy, counts = replay.config.policy, replay.counts
    watched_runs = (policy.needs_references or bool(replay.config.tlb)) + policy.needs_future
    return meter.SOFT_FAULTS_FOR_ONE * counts["faults"] + watched_runs * counts["references"]


def longest_first(replays: Mapping[Point, Figure]) -> list[Point]:
    """Those for which the kernel must stand in."""
    return sorted((point for point, figure in replays.items() if figure.kernel_reason),
                  key=lambda point: estimate_of_time(replays[point].run), reverse=True)


def first_part(trace: Path) -> Path:
    """A whole trace, of the references that this unfinished one starts with."""
    with trace.open("rb") as file:
        text = file.read(FIRST_PART).rpartition(b"\n")[0]
    part = trace.with_suffix(".part")
    part.write_bytes(text + b"\nend %d\n" % len(re.findall(rb"\n[rw] ", text)))
    return part


def begin_task(point: Point) -> None:
    progress.begin(f"{point.policy} in {counted(point.frames, 'frame')}"
                   + (f", with --tlb {point.tlb}" if point.tlb else ""))


class Sweep:
    def __init__(self, study: Survey, chart_so_far: Callable[[list[Run]], Chart]) -> None:
        self.study, self.chart_so_far = study, chart_so_far
        self.board = Board(self.table_so_far)
        self.done: dict[Point, Figure] = {}  # in the order in which they came
        self.for_kernel: dict[Point, Figure] = {}
        self.ahead: dict[Point, Future[Outcome]] = {}  # runs that have had a head start
        self.failed: dict[Point, Failure] = {}

    def table_so_far(self) -> list[str]:
        """With as many columns as fit."""
        runs = [figure.run for figure in dict(self.done).values()]
        return tables.text_blocks(self.chart_so_far(runs))[0].split("\n") if runs else []

    def attempt(self, point: Point) -> None:
        """Runs in a worker's thread. A point that the kernel must count comes twice."""
        if any(other.policy == point.policy for other in list(self.failed)):
            return
        begin_task(point)
        try:
            if point in self.for_kernel:
                ran = (self.ahead[point].result() if point in self.ahead
                       else self.study.run_on_kernel(point))
                self.done[point] = self.for_kernel[point].counted_by(ran)
            else:
                figure = self.study.first_figure(point)
                (self.for_kernel if figure.kernel_reason else self.done)[point] = figure
            self.board.is_stale = True
        except Failure as error:
            if not self.study.can_go_on_after(error, point.policy):
                raise
            self.failed[point] = error
        finally:
            progress.begin("")

    def build_kernels(self, points: Sequence[Point]) -> None:
        needs = programs.targets if self.study.args.program else engines.replay_targets
        build.make_early(*(target for name in dict.fromkeys(point.policy for point in points)
                           for target in needs(name)))

    def run_ahead(self, point: Point) -> Outcome:
        """Runs in a worker's thread."""
        begin_task(point)
        try:
            return self.study.run_on_kernel(point)
        finally:
            progress.begin("")

    def replays_so_far(self, points: Sequence[Point],
                       recording: Future[None]) -> dict[Point, Figure]:
        """Of the first part of the trace; or none, if the whole is there before they are."""
        part, replays = self.study.trace_at(first_part(self.study.trace)), {}
        for point in points:
            if recording.done():
                return {}
            with contextlib.suppress(Failure):  # `attempt` will meet it again
                if not policies.describe(point.policy).needs_future:
                    replays[point] = self.study.first_figure(point, part)
        return replays

    def record(self, team: workers.Team, points: Sequence[Point]) -> None:
        """If a replay needs the kernel in the first part of the trace, it will at the end too."""
        trace, spare_threads = self.study.trace, workers.thread_count() - 1
        trace.touch()
        recording = team.threads.submit(self.study.record)
        while spare_threads and not team.wait_a_moment(recording):
            if trace.stat().st_size >= FIRST_PART:
                for point in longest_first(self.replays_so_far(points, recording))[:spare_threads]:
                    self.ahead[point] = team.threads.submit(self.run_ahead, point)
                break
        team.finish(recording)

    def attempt_all(self, points: Sequence[Point]) -> None:
        if self.study.args.kernel:
            self.build_kernels(points)
            points = sorted(points, key=guess_of_time, reverse=True)
        with self.board, workers.team(self.board.refresh) as team:
            if self.study.has_to_record:
                self.record(team, points)
            team.do_each(self.attempt, points)
            if self.for_kernel:
                self.stand_in(team, longest_first({point: self.for_kernel[point] for point in points
                                                   if point in self.for_kernel}))

    def stand_in(self, team: workers.Team, points: Sequence[Point]) -> None:
        progress.begin("building the kernels")
        self.board.draw()
        self.build_kernels(points)
        progress.begin("")
        # Those that are ahead come last, or a thread would only wait for them.
        team.do_each(self.attempt, sorted(points, key=self.ahead.__contains__))


def carry_out(study: Survey, points: Sequence[Point],
              chart_so_far: Callable[[list[Run]], Chart],
              known: Mapping[Point, Figure] = {}) -> Curves:
    """The runs and their notes are in the order of `points`, whichever ended first.
    After Ctrl-C, it returns those that have ended, and study.present then exits."""
    points = [point for point in points if point.policy not in study.left_out]
    sweep = Sweep(study, chart_so_far)
    sweep.done.update(known)
    try:
        sweep.attempt_all([point for point in points if point not in known])
    except SystemExit as stop:
        if (stop.code != CTRL_C or study.args.json
                or not any(point.policy in study.names for point in sweep.done)):
            raise
        study.stop = stop
        study.note(f"stopped with {len(sweep.done):,} of {counted(len(points), 'figure')}")

    def curve_of(name: str) -> list[Run]:
        own = [point for point in points if point.policy == name]
        for point in filter(sweep.failed.__contains__, own):
            raise sweep.failed[point]
        return [study.accept(sweep.done[point]) for point in own if point in sweep.done]

    curves = study.each_policy(curve_of, list(dict.fromkeys(point.policy for point in points)))
    return {name: runs for name, runs in curves.items() if runs}
