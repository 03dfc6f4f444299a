"""Put the policies side by side on one string, trace or program.

For each: its faults, its page-outs, the effective access time, and how many
more faults it takes than opt. The figures are the simulator's, unless --kernel
is given, or a replay could not promise a program's true counts. An option given
by --set goes to the policies that have it.
"""

from __future__ import annotations

import argparse
from typing import Any

from launcher.charts import Bars, Chart, Column
from launcher.options import flags, start, subject
from launcher.output.units import counted, duration, percent
from launcher.runs import figures, question, survey, sweep
from launcher.runs.figures import Point
from launcher.runs.result import Result

EXAMPLE = """\
faultline compare --frames 3 "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"
faultline compare --policy fifo,clock,lru --frames 128 --output hotcold.png --run hotcold
faultline compare --frames 16 "(1..20) x 10" --policy clock,later"""

BASELINE = "opt"
COLUMNS = [
    Column("policy", "policy"),
    Column("faults", "faults"),
    Column("fault_rate", "fault rate", percent),
    Column("page_outs", "page-outs"),
    Column("eat_ns", "access time", duration),
]
DISTANCE_COLUMNS = [
    Column("faults_over_opt", "over opt", "{:+,}".format),
    Column("ratio_to_opt", "times opt", "{:.2f}".format),
]
TLB_COLUMNS = [Column("tlb_misses", "TLB misses")]
PROGRAM_TLB_COLUMNS = [Column("tlb_misses_per_1000", "for 1,000 instructions", "{:.3g}".format)]
PLOTS = [Bars("policy", ["faults"], "faults"), Bars("policy", ["page_outs"], "page-outs"),
         Bars("policy", ["eat_ns"], "effective access time")]


def add_arguments(parser: flags.Parser) -> None:
    subject.add_frames(parser)
    start.add_arguments(parser)
    survey.add_arguments(parser, survey.EVERY_POLICY)


def distance(faults: int, fewest: int | None) -> dict[str, Any]:
    return {"faults_over_opt": None if fewest is None else faults - fewest,
            "ratio_to_opt": faults / fewest if fewest else None}


def footnote(run: figures.Run, fewest: int | None) -> str:
    config = run.config
    text = (f"Access time is the effective one, with memory at "
            f"{duration(config.number('memory-ns'))} and the disk at "
            f"{duration(1e3 * config.number('disk-us'))}.")
    if isinstance(run, Result) and run.reading.format == "faultline":
        text += (" A trace counts a run of instructions in the same pages as one reference, so the "
                 "rate and the time are higher than `faultline run` gives.")
    return text if fewest is None else f"{BASELINE} takes {counted(fewest, 'fault')}. {text}"


def chart_so_far(runs: list[figures.Run]) -> Chart:
    return Chart("", "", COLUMNS, figures.as_json(runs), [])


def run(args: argparse.Namespace) -> int:
    start_words = [] if args.program else start.words(args)
    frames = subject.frames(args) if args.program else question.frames_for(args, start_words)
    with survey.begin(args, frames, frames, start_words, sweep_records=True) as study:
        points = [Point(name, frames, args.tlb) for name in dict.fromkeys([*study.names, BASELINE])]
        runs = {name: only for name, [only] in sweep.carry_out(study, points, chart_so_far).items()}
    stand_ins = study.explain_engines(1)
    fewest = study.optimum(runs[BASELINE], list(runs.values())) if BASELINE in runs else None
    shown = [runs[name] for name in study.names if name in runs]
    results = [{**each, **distance(each["faults"], fewest)} for each in figures.as_json(shown)]
    rows = [{**row, "policy": f"{BASELINE} (not the optimum)"}
            if row["policy"] == BASELINE and fewest is None else row for row in results]
    best_first = sorted(rows, key=lambda each: (each["faults"], each["page_outs"]))
    tlb_columns = TLB_COLUMNS + PROGRAM_TLB_COLUMNS * bool(args.program)
    columns = COLUMNS + DISTANCE_COLUMNS + tlb_columns * bool(args.tlb)
    chart = Chart(f"Policies compared in {counted(frames, 'frame')}", study.subtitle(shown),
                  columns, best_first, PLOTS, [footnote(shown[0], fewest), *stand_ins])
    study.present(chart, shown, frames=frames, opt_faults=fewest, results=results)
    return 0
