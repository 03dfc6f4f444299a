"""The table for --window: a column per reference, which lists the working set after it."""

from __future__ import annotations

from launcher.output import table
from launcher.output.table import Cell, Row, Table
from launcher.output.units import counted
from launcher.runs.result import Result, Step, in_order


def set_cells(step: Step, height: int) -> list[Cell]:
    dirty = {frame.page: frame.m for frame in step.after.frames.values()}
    cells = [Cell(page, "loaded" if step.fault and page == step.page else "", "*" * dirty[page])
             for page in in_order(dirty)]
    return [*cells, *[Cell()] * (height - len(cells))]


def sections(result: Result, steps: list[Step], explain: bool) -> list[list[Row]]:
    height = max(len(step.after.frames) for step in steps)
    lines = zip(*(set_cells(step, height) for step in steps))
    sizes = Row(Cell("size"), [Cell(str(len(step.after.frames))) for step in steps])
    return [table.head_rows(result, steps, explain),
            [Row(Cell("" if number else "working set"), list(cells))
             for number, cells in enumerate(lines)],
            [sizes, *table.outcome_rows(result, steps, "leaves")]]


def mean(result: Result) -> str:
    """Such as "32 / 10 = 3.2"."""
    figure = f"{result.mean_working_set:,.3f}".rstrip("0").rstrip(".")
    return f"{result.counts['pages_held']:,} / {result.counts['references']:,} = {figure}"


def tabulate(result: Result, explain: bool = False) -> Table:
    window = counted(result.config.window, "reference")
    steps = [step for step in result.steps or []
             if step.kind != "tick" and table.is_shown(result, step)]
    reasons = [f"Step {number}: page {step.victim.page} left, because the window of {window} no "
               "longer has it."
               + f" Page {step.victim.page} was written to the disk." * step.victim.m
               for number, step in enumerate(result.references(), 1) if explain and step.victim]
    faults, *others = table.totals(result)
    return Table(f"The working set with a window of {window}, {table.ENGINES[result.engine]}",
                 table.subtitle(result), sections(result, steps, explain) if steps else [],
                 table.legend(steps, explain=False), reasons,
                 [faults, f"Mean size of the working set: {mean(result)}", *others])
