"""`curve --tlb LOW-HIGH`: TLB misses against entries, in one size of memory."""

from __future__ import annotations

import argparse
import re

from launcher.charts import Chart, Column, Lines
from launcher.errors import UsageError
from launcher.guest import programs
from launcher.options import policies, settings
from launcher.output.units import counted
from launcher.runs import figures, survey, sweep
from launcher.runs.figures import Point, Run


def shapes(text: str | None) -> dict[int, str]:
    """What to give --tlb, by the entries. There are none unless `text` is a range."""
    match = re.fullmatch(r"(\d{1,9})(?:-|–|\.\.)(\d{1,9})(:.*)?", text or "")
    if not match:
        return {}
    low, high = int(match[1]), int(match[2])
    if not 0 < low <= high:
        raise UsageError("--tlb needs LOW-HIGH, rising from 1 or more, such as 4-256, "
                         f"not '{text}'")
    sizes = (low << doublings for doublings in range((high // low).bit_length()))
    return {size: f"{size}{match[3] or ''}" for size in sizes}


def chart_of(runs: list[Run], tlbs: dict[int, str], frames: int, subtitle: str = "") -> Chart:
    names = list(dict.fromkeys(each.config.policy.name for each in runs))
    rows = [{"entries": size, **{each.config.policy.name: each.counts["tlb_misses"]
                                 for each in runs if each.config.tlb == tlb}}
            for size, tlb in tlbs.items()]
    columns = [Column("entries", "entries"),
               *(Column(name, f"misses under {name}") for name in names)]
    return Chart(f"TLB misses against entries, in {counted(frames, 'frame')}", subtitle, columns,
                 rows, [Lines("entries", names, "TLB misses", log_x=True)])


def run(args: argparse.Namespace, tlbs: dict[int, str]) -> int:
    if len(args.frames or []) > 1:
        raise UsageError("--frames and --tlb cannot both vary: give one number to one of them")
    args.usual_policies = policies.default_name()  # it matters only if pages are evicted
    for tlb in tlbs.values():
        settings.configure(policies.default_name(), 1, tlb=tlb)  # before any long work
    [frames] = args.frames or [max(programs.DEFAULT_FRAMES,
                                   programs.frames_to_watch(survey.watch_of(args)))]

    with survey.begin(args, frames, frames, tlb=tlbs[min(tlbs)]) as study:
        if not args.frames:
            frames = max(study.frames_enough(), frames if args.program else 1)
        points = [Point(name, frames, tlb) for name in study.names for tlb in tlbs.values()]
        curves = sweep.carry_out(study, points, lambda runs: chart_of(runs, tlbs, frames))
    runs = [each for curve in curves.values() for each in curve]
    chart = chart_of(runs, tlbs, frames, study.subtitle(runs))
    study.present(chart._replace(notes=study.explain_engines(len(tlbs))), runs, anomalies=[],
                  results=figures.as_json(runs) if args.json else [])
    return 0
