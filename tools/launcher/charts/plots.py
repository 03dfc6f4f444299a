"""Draws a chart's plots. Only this module imports matplotlib.

Series differ in dashes, markers or hatching as well as in colour. The same chart always gives the
same bytes.
"""

from __future__ import annotations

import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any

from matplotlib import style, ticker
from matplotlib.figure import Figure

from launcher.charts.model import Bars, Chart, Column, Lines, plain
from launcher.output.terminal import printable

# Okabe and Ito's colours, which most colour-blind readers can tell apart, less their yellow.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("-", "--", "-.", ":")
MARKERS = "os^DvPX<>"
HATCHES = ("", "//", "..", "xx", "\\\\")
MOST_MARKERS = 24  # on one line
LEGEND_ROWS = 13
STYLE = {
    "font.size": 13, "axes.spines.top": False, "axes.spines.right": False, "axes.axisbelow": True,
    "grid.color": "#dddddd", "legend.frameon": False, "legend.handlelength": 3, "savefig.dpi": 120,
    "legend.labelspacing": 0.7, "hatch.color": "white", "svg.fonttype": "none",
    "svg.hashsalt": "faultline",
}
METADATA = {"svg": {"Date": None, "Creator": None}, "png": {"Software": None}}


def literal(text: str) -> str:
    """matplotlib would take what is between two dollar signs for mathematics."""
    return printable(text).replace("$", r"\$")


def nth(choices: Sequence[str], number: int) -> str:
    return choices[number % len(choices)]


def values(chart: Chart, key: str) -> list[float]:
    return [math.nan if row.get(key) is None else row[key] for row in chart.rows]


def label_axis(axis: Any, label: str, column: Column, numbers: list[float], log: bool) -> None:
    """Ticks read as the column's cells do, and a count has none between whole numbers."""
    whole = all(isinstance(number, int) or math.isnan(number) for number in numbers)
    if not log:
        axis.set_major_locator(ticker.MaxNLocator("auto", integer=whole, min_n_ticks=1,
                                                  steps=[1, 2, 5, 10]))
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: literal(
        column.show(round(value)) if whole and value == round(value) else
        plain(float(value)) if whole else column.show(float(value)))))
    axis.set_minor_formatter(ticker.NullFormatter())
    axis.set_label_text(literal(label) + (" (log scale)" if log else ""))


def add_legend(axes: Any, entries: dict[str, Any], beside: bool) -> None:
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if beside else {"loc": "best"}
    # The space keeps a name that starts with an underscore from being left out.
    axes.legend(entries.values(), [f" {literal(text)}" for text in entries],
                ncol=math.ceil(len(entries) / LEGEND_ROWS), **place)


def draw_lines(axes: Any, chart: Chart, plot: Lines) -> None:
    xs, entries = values(chart, plot.x), {}
    every = math.ceil(len(xs) / MOST_MARKERS)
    for number, key in enumerate(plot.ys):
        [entries[chart.column(key).heading]] = axes.plot(
            xs, values(chart, key), color=nth(COLOURS, number), linestyle=nth(DASHES, number),
            linewidth=2.2, marker=nth(MARKERS, number), markersize=8, markerfacecolor="none",
            markeredgewidth=1.6, markevery=(number % every, every), clip_on=False)
    for mark in plot.marks:
        [entries[mark.text]] = axes.plot(mark.x, mark.y, "o", color="#b00020", markersize=22,
                                         markerfacecolor="none", markeredgewidth=2.5, clip_on=False)
    x, ys = chart.column(plot.x), [y for key in plot.ys for y in values(chart, key)]
    if plot.log_x:
        axes.set_xscale("log", base=2)
    if plot.log_y:
        axes.set_yscale("log", nonpositive="mask")
        low, high = axes.get_ylim()
        if high < 1000 * low:  # powers of ten alone would be too few
            axes.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    else:
        axes.set_ylim(min([0, *(y for y in ys if y < 0)]), axes.get_ylim()[1] * 1.04)
    label_axis(axes.xaxis, x.heading, x, xs, plot.log_x)
    label_axis(axes.yaxis, plot.y_label, chart.column(plot.ys[0]), ys, plot.log_y)
    axes.grid()
    add_legend(axes, entries, beside=len(chart.plots) == 1)


def draw_bars(axes: Any, chart: Chart, plot: Bars) -> None:
    """Bars lie on their sides, so that long names need not; each has its value at its end."""
    entries, thickness = {}, 0.75 / len(plot.ys)
    for number, column in enumerate(map(chart.column, plot.ys)):
        offset = (number - (len(plot.ys) - 1) / 2) * thickness
        entries[column.heading] = bars = axes.barh(
            [place + offset for place in range(len(chart.rows))],
            [row.get(column.key) or 0 for row in chart.rows], thickness, log=plot.log_y,
            color=nth(COLOURS, number), hatch=nth(HATCHES, number))
        axes.bar_label(bars, [literal(column.text(row)) for row in chart.rows], padding=4)
    axes.set_yticks(range(len(chart.rows)))
    axes.set_yticklabels([literal(chart.column(plot.x).text(row)) for row in chart.rows])
    axes.set_ylim(len(chart.rows) - 0.5, -0.5)
    axes.margins(x=0.1 + 0.1 * len(chart.plots))
    if not plot.log_y:
        axes.set_xlim(left=min(0, axes.dataLim.xmin))
    axes.set_title(literal(plot.y_label) + (" (log scale)" if plot.log_y else ""), loc="left",
                   fontsize="medium", fontweight="bold")
    axes.xaxis.set_visible(False)
    axes.spines["bottom"].set_visible(False)
    if len(entries) > 1:
        add_legend(axes, entries, beside=True)


def compose(chart: Chart) -> Any:
    width = 8 + 2 * len(chart.plots) + 3 * any(len(plot.ys) > LEGEND_ROWS for plot in chart.plots)
    height = max(max(0.8 + 0.3 * len(chart.rows) * len(plot.ys), 2.4) if isinstance(plot, Bars)
                 else 4.8 for plot in chart.plots)
    texts = [(chart.title, 17, "bold"),
             *((text, 12, "normal") for text in chart.subtitle.split("\n"))]
    lines = [(line, size, weight) for text, size, weight in texts
             for line in textwrap.wrap(printable(text), int(width * 120 / size), max_lines=3)]
    head = 0.15 + sum(size for _, size, _ in lines) / 50  # in inches
    figure = Figure(figsize=(width, height + head))
    top = height + head - 0.15
    for line, size, weight in lines:
        figure.text(0.015, top / (height + head), literal(line), size=size, weight=weight, va="top")
        top -= size / 50
    same_names = all(isinstance(plot, Bars) and plot.x == chart.plots[0].x for plot in chart.plots)
    [panels] = figure.subplots(1, len(chart.plots), squeeze=False, sharey=same_names)
    for axes, plot in zip(panels, chart.plots):
        if isinstance(plot, Bars):
            draw_bars(axes, chart, plot)
        else:
            draw_lines(axes, chart, plot)
    figure.tight_layout(rect=(0, 0, 1, height / (height + head)))
    return figure


def draw(chart: Chart, kind: str) -> bytes:
    """`kind` is svg or png. The user's own matplotlib settings play no part."""
    picture = io.BytesIO()
    with style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # such as for a character not in the font
        compose(chart).savefig(picture, format=kind, metadata=METADATA[kind])
    return picture.getvalue()
