"""A demo's runs, as a chart for people and as JSON."""

from __future__ import annotations

from typing import Any

from launcher.charts import Bars, Chart, Column, Lines
from launcher.demos.experiment import Demo, Measure, Runs
from launcher.runs import result


def notice(demo: Demo, runs: Runs) -> str:
    holds, seen = demo.judge(runs)
    return f"{seen} {demo.why}" if holds else f"{seen} This does not show that {demo.claim}."


def column(demo: Demo, measure: Measure, series: str) -> Column:
    if not series:
        return Column(measure.key, measure.heading, measure.show)
    heading = f"{series} {measure.heading}" if len(demo.measures) > 1 else series
    return Column(f"{series} {measure.key}".replace(" ", "_"), heading, measure.show)


def as_chart(demo: Demo, runs: Runs) -> Chart:
    lines = {column(demo, measure, series): runs.line(measure.key, series)
             for measure in demo.measures for series in demo.series}
    x, plotted = demo.variable.key, demo.measures[0]
    rows = [{x: value, **{each.key: line[value] for each, line in lines.items()}}
            for value in demo.values]
    ys = [column(demo, plotted, series).key for series in demo.series]
    plot: Bars | Lines = Lines(x, ys, plotted.heading, log_x=demo.log_x)
    if isinstance(demo.values[0], str):
        plot = Bars(x, ys, plotted.heading)
    return Chart(demo.question, demo.method, [demo.variable, *lines], rows, [plot],
                 [f"What to notice: {notice(demo, runs)}"])


def description(demo: Demo) -> dict[str, Any]:
    return {"name": demo.name, "question": demo.question, "claim": demo.claim}


def as_json(demo: Demo, runs: Runs) -> dict[str, Any]:
    """The object that docs/demos.md describes. Scripts rely on it: add keys, change none."""
    return {
        "version": result.JSON_VERSION, **description(demo), "method": demo.method,
        "variable": demo.variable.key, "holds": demo.judge(runs).holds,
        "notice": notice(demo, runs),
        "results": [{"value": run.value, "series": run.series or None, "command": run.command,
                     **run.figures} for run in runs],
    }
