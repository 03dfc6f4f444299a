"""`curve --tlb LOW-HIGH`: TLB misses against entries, in one size of memory."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterator

from launcher.charts import Chart, Column, Lines
from launcher.errors import UsageError
from launcher.guest import programs
from launcher.options import policies, settings
from launcher.output.units import counted
from launcher.runs import figures, survey
from launcher.runs.figures import Run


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


def chart_of(curves: dict[str, list[Run]], sizes: list[int], frames: int, subtitle: str) -> Chart:
    rows = [{"entries": size, **{name: runs[place].counts["tlb_misses"]
                                 for name, runs in curves.items()}}
            for place, size in enumerate(sizes)]
    columns = [Column("entries", "entries"),
               *(Column(name, f"misses under {name}") for name in curves)]
    return Chart(f"TLB misses against entries, in {counted(frames, 'frame')}", subtitle, columns,
                 rows, [Lines("entries", list(curves), "TLB misses", log_x=True)])


def run(args: argparse.Namespace, tlbs: dict[int, str]) -> int:
    if len(args.frames or []) > 1:
        raise UsageError("--frames and --tlb cannot both vary: give one number to one of them")
    args.usual_policies = policies.default_name()  # it matters only if pages are evicted
    for tlb in tlbs.values():
        settings.configure(policies.default_name(), 1, tlb=tlb)  # before any long work
    [frames] = args.frames or [max(programs.DEFAULT_FRAMES,
                                   programs.frames_to_watch(survey.watch_of(args)))]

    def sweep(name: str) -> Iterator[Run]:
        for study.tlb in tlbs.values():
            yield study.run(name, frames)

    with survey.begin(args, frames, frames, tlb=tlbs[min(tlbs)]) as study:
        if not args.frames:
            frames = max(study.frames_enough(), frames if args.program else 1)
        curves = study.each_policy(lambda name: list(sweep(name)), study.names)
    runs = [each for curve in curves.values() for each in curve]
    chart = chart_of(curves, list(tlbs), frames, study.subtitle(runs))
    study.present(chart._replace(notes=study.explain_engines(len(tlbs))), runs, anomalies=[],
                  results=figures.as_json(runs) if args.json else [])
    return 0
