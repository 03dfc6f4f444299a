"""--output FILE: checked before the work starts, and written in the format of its ending."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from launcher.charts import tables
from launcher.charts.model import Chart
from launcher.errors import UsageError
from launcher.host import packages
from launcher.options import flags
from launcher.output import writing

ENDINGS = (".csv", ".svg", ".png", ".html")


def add_output(parser: flags.Parser) -> None:
    parser.add_argument("--output", metavar="FILE",
                        help="also write the table as .csv, the plot as .svg or .png, or both as "
                        ".html, by the file's ending")


def ending(name: str) -> str:
    return Path(name).suffix.lower()


def check_place(name: str, endings: Sequence[str], inputs: Iterable[str | None]) -> None:
    """`inputs` are the files that the command reads, which the output must not replace."""
    path = Path(name)
    if ending(name) not in endings:
        raise UsageError(f"--output: '{name}' must end in {' or '.join(endings)}")
    if path.is_dir() or name.endswith("/"):
        raise UsageError(f"--output: '{name}' is a folder, not a file")
    if not path.parent.is_dir():
        raise UsageError(f"--output: there is no folder '{path.parent}'")
    if not os.access(path.parent, os.W_OK | os.X_OK):
        raise UsageError(f"--output: the folder '{path.parent}' cannot be written to")
    writing.check_apart([("--output", name)], inputs)


def check_output(name: str | None, inputs: Iterable[str | None] = ()) -> None:
    """Raises now whatever `save` could be foreseen to."""
    if name is not None:
        check_place(name, ENDINGS, inputs)
        if ending(name) != ".csv":
            packages.require("matplotlib")


def contents(chart: Chart, kind: str) -> bytes:
    if kind == ".csv":
        return tables.as_csv(chart).encode()
    from launcher.charts import plots

    if kind == ".html":
        return tables.as_html(chart, plots.draw(chart, "svg").decode()).encode()
    return plots.draw(chart, kind[1:])


def save(chart: Chart, name: str | None) -> None:
    """Does nothing without a name."""
    if name is not None:
        data = contents(chart, ending(name))
        with writing.replacing(name) as file:
            file.write(data)
