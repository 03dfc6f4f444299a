"""Turns a function into a gdb command, and prints tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from inspect import cleandoc

import gdb

Action = Callable[[str], None]

summaries: dict[str, str] = {}


def command(action: Action) -> Action:
    """A decorator. The function's name is the command's, and its docstring is the help."""
    name, manual = action.__name__.replace("_", "-"), cleandoc(action.__doc__ or "")

    class Command(gdb.Command):  # type: ignore[misc]
        __doc__ = manual

        def invoke(self, argument: str, from_tty: bool) -> None:
            self.dont_repeat()
            try:
                action(argument.strip())
            except gdb.error as error:  # as this it would be shown as a failure of Python's
                raise gdb.GdbError(str(error)) from None

    Command(name, gdb.COMMAND_USER, gdb.COMPLETE_EXPRESSION)
    summaries[name] = manual.splitlines()[0]
    return action


def show_table(rows: Sequence[Sequence[object]]) -> None:
    """The first row is the heading. A column with nothing under its heading is left out."""
    columns = [[str(cell) for cell in column] for column in zip(*rows)]
    columns = [column for column in columns if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    for row in zip(*columns):
        print("  ".join(map(str.ljust, row, widths)).rstrip())
