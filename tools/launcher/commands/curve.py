"""Count faults against frames, and mark Belady's anomalies.

An anomaly is a size of memory in which a policy takes more faults than it did
in the size before. The figures are the simulator's, unless --kernel is given,
or a replay could not promise a program's true counts. An option given by --set
goes to the policies that have it.

With a range for --tlb, it counts TLB misses against entries instead.
"""

from __future__ import annotations

import argparse
import contextlib
import itertools
import re
from typing import Any, NamedTuple

from launcher.charts import Chart, Column, Lines, Mark
from launcher.errors import Failure
from launcher.guest import programs
from launcher.guest.swap_disk import SwapDisk
from launcher.host import build
from launcher.options import flags, policies
from launcher.runs import figures, result, survey, sweep, tlb_curve
from launcher.runs.figures import Figure, Point, Run
from launcher.runs.result import Result
from launcher.runs.survey import Survey

EXAMPLE = """\
faultline curve --policy fifo,lru --frames 1-5 "1 2 3 4 1 2 5 1 2 3 4 5"
faultline curve --frames 32-512:32 --output hotcold.svg --run hotcold
faultline curve --tlb 4-256 --run matrix 256 columns"""

USUAL_POLICIES = "fifo,clock,lru,opt"
USUAL_SIZES = 25  # about as many, at most
USUAL_PROGRAM_RUNS = 10
MOST_SIZES = 10_000
MOST_ANOMALIES_TOLD = 6
ONE_PASS_FROM = 10_000  # references times sizes; below it, lru is simulated like any other policy
LOG_SCALE_FROM = 30  # the most faults over the fewest


class Anomaly(NamedTuple):
    policy: str
    from_frames: int
    to_frames: int
    from_faults: int
    to_faults: int

    def rise(self) -> str:
        return (f"{self.policy} rises from {self.from_faults:,} faults to {self.to_faults:,} as "
                f"frames go from {self.from_frames:,} to {self.to_frames:,}")


def size_list(text: str) -> list[int]:
    """An argparse type: N, LOW-HIGH or LOW-HIGH:STEP, or several with commas between."""
    sizes: set[int] = set()
    for part in text.replace(" ", "").split(","):
        match = re.fullmatch(r"(\d{1,9})(?:(?:-|–|\.\.)(\d{1,9})(?::(\d{1,9}))?)?", part)
        low, high, step = map(int, (match[1], match[2] or match[1], match[3] or "1")
                              if match else "000")
        if not (0 < low <= high and step):
            raise argparse.ArgumentTypeError(
                f"needs LOW-HIGH, rising from 1 or more, such as 1-8 or 16-256:16, not '{text}'")
        sizes.update(range(low, high + 1, step)[:MOST_SIZES + 1])
    if len(sizes) > MOST_SIZES:
        raise argparse.ArgumentTypeError(f"'{text}' is more than {MOST_SIZES:,} sizes: give a "
                                         "step, as in 1000-100000:1000")
    return sorted(sizes)


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--frames", metavar="LOW-HIGH", type=size_list,
                        help="the sizes of memory; also LOW-HIGH:STEP, or a list such as 8,16,32 "
                        "(default: up to the size that holds every page)")
    survey.add_arguments(parser, USUAL_POLICIES,
                         "; LOW-HIGH[:WAYS] varies the entries, doubling each time")


def usual_sizes(study: Survey) -> list[int]:
    """Round numbers, from the least size to the one that holds every page."""
    low = programs.FEWEST_FRAMES if study.args.program else 1
    count = USUAL_PROGRAM_RUNS if study.boots_for_every_figure() else USUAL_SIZES
    high = max(study.frames_enough(), low, programs.frames_to_watch(study.watch))
    steps = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    step = next(step for step in steps if high <= step * count)
    return sorted({low, *(size for size in range(step, high, step) if size > low), high})


def fit_for_watch(study: Survey, sizes: list[int]) -> list[int]:
    fewest = programs.frames_to_watch(study.watch)
    if sizes[0] < fewest:
        study.note(f"sizes below {fewest:,} frames are left out, since watch={study.watch} may be "
                   "at most half of the frames")
    return [size for size in sizes if size >= fewest]


def lru_in_one_pass(study: Survey, first: Result, sizes: list[int]) -> list[Run]:
    """Stack distances give the counts for every size, but not the frames' final state."""
    [program] = build.make("build/host/lru-curve")
    lines = study.source.read_with(program, str(min(sizes[-1], first.reading.pages)))
    curve = [dict(zip(("faults", "replacements", "page_outs"), map(int, counts)))
             for _, *counts in result.fields_by_keyword(lines, "curve")["curve"]]
    return [first.recounted({**first.counts, **curve[min(size, len(curve)) - 1]})
            ._replace(config=first.config._replace(frames=size)) for size in sizes]


def one_pass_will_do(study: Survey, first: Result, sizes: list[int]) -> bool:
    return (first.reading.references * len(sizes) >= ONE_PASS_FROM
            and not (study.args.program and figures.needs_kernel(first, SwapDisk(study.args.swap))))


def lru_figures(study: Survey, sizes: list[int]) -> dict[Point, Figure]:
    """All of them, if one pass over the input can give them. Otherwise none."""
    if "lru" not in study.names or "lru" in study.left_out or study.args.kernel or study.tlb:
        return {}
    with contextlib.suppress(Failure):  # the sweep will meet it again, and know what to do
        first = study.first_figure(Point("lru", sizes[0]))
        if isinstance(first.run, Result) and one_pass_will_do(study, first.run, sizes):
            return {Point("lru", each.config.frames): first._replace(run=each)
                    for each in lru_in_one_pass(study, first.run, sizes)}
    return {}


def points_of(study: Survey, sizes: list[int]) -> list[Point]:
    most = {name: policies.describe(name).most_frames or sizes[-1]
            for name in study.names if name not in study.left_out}
    return [Point(name, size, study.tlb) for name in most for size in sizes if size <= most[name]]


def believable(study: Survey, curves: dict[str, list[Run]]) -> dict[str, list[Run]]:
    """Without the runs of opt that are not the optimum."""
    by_size: dict[int, list[Run]] = {}
    for each in itertools.chain(*curves.values()):
        by_size.setdefault(each.config.frames, []).append(each)
    return {name: [each for each in runs if name != "opt"
                   or study.optimum(each, by_size[each.config.frames]) is not None]
            for name, runs in curves.items()}


def find_anomalies(name: str, runs: list[Run]) -> list[Anomaly]:
    return [Anomaly(name, small.config.frames, large.config.frames,
                    small.counts["faults"], large.counts["faults"])
            for small, large in zip(runs, runs[1:])
            if large.counts["faults"] > small.counts["faults"]]


def findings(anomalies: list[Anomaly]) -> list[str]:
    told = [f"Belady's anomaly: {each.rise()}." for each in anomalies[:MOST_ANOMALIES_TOLD]]
    if len(anomalies) > len(told):
        told.append(f"The table marks {len(anomalies) - len(told):,} more.")
    return told or ["Faults never rise from one of these sizes to the next."]


def chart_of(curves: dict[str, list[Run]], sizes: list[int], anomalies: list[Anomaly],
             subtitle: str) -> Chart:
    rows: dict[int, dict[str, Any]] = {size: {"frames": size} for size in sizes}
    for name, runs in curves.items():
        for each in runs:
            rows[each.config.frames].update(
                {name: each.counts["faults"], f"{name}_tlb_misses": each.counts.get("tlb_misses")})
    for size, row in rows.items():
        row["anomaly"] = ", ".join(f"{each.policy} +{each.to_faults - each.from_faults}"
                                   for each in anomalies if each.to_frames == size)
    columns = [Column("frames", "frames"), *(Column(name, name) for name in curves),
               *[Column("anomaly", "Belady's anomaly")] * bool(anomalies),
               *(Column(f"{name}_tlb_misses", f"{name} TLB misses")
                 for name, runs in curves.items() if runs and runs[0].config.tlb)]
    faults = [each.counts["faults"] for runs in curves.values() for each in runs]
    marks = [Mark(each.to_frames, each.to_faults, "Belady's anomaly") for each in anomalies]
    plot = Lines("frames", list(curves), "faults", marks=marks,
                 log_y=0 < min(faults, default=0) * LOG_SCALE_FROM <= max(faults))
    return Chart("Faults against frames", subtitle, columns, list(rows.values()), [plot],
                 findings(anomalies))


def chart_so_far(study: Survey, runs: list[Run]) -> Chart:
    curves = {name: [each for each in runs if each.config.policy.name == name]
              for name in study.names}
    return chart_of(curves, sorted({each.config.frames for each in runs}), [], "")


def run(args: argparse.Namespace) -> int:
    if tlbs := tlb_curve.shapes(args.tlb):
        return tlb_curve.run(args, tlbs)
    for_watch = programs.frames_to_watch(survey.watch_of(args))
    limits = args.frames or [max(programs.DEFAULT_FRAMES, for_watch)]
    with survey.begin(args, max(limits[0], for_watch), limits[-1]) as study:
        sizes = fit_for_watch(study, args.frames or usual_sizes(study))
        curves = sweep.carry_out(study, points_of(study, sizes),
                                 lambda runs: chart_so_far(study, runs), lru_figures(study, sizes))
    stand_ins = study.explain_engines(len(sizes))
    runs = [each for curve in curves.values() for each in curve]
    shown = believable(study, curves)
    anomalies = [each for name, curve in shown.items() for each in find_anomalies(name, curve)]
    chart = chart_of(shown, sorted({each.config.frames for each in runs}), anomalies,
                     study.subtitle(runs))
    study.present(chart._replace(notes=[*chart.notes, *stand_ins]), runs,
                  anomalies=[each._asdict() for each in anomalies],
                  results=figures.as_json(runs) if args.json else [])
    return 0
