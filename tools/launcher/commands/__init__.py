"""The subcommands. Each is the module of its name in this folder, with no list to edit.

A module has:

    a docstring             its first line is the summary, and the whole heads --help
    EXAMPLE                 one or more command lines
    add_arguments(parser)   declares its flags; launcher.options.flags has the shared ones
    run(args) -> int        does the work, and returns the exit status or raises a Failure
    parse(parser, words)    optional: replaces parser.parse, where argparse cannot split the words

`faultline --help` imports them all, so a module imports matplotlib and its like only when needed.
"""

from __future__ import annotations

import importlib
from types import ModuleType

from launcher.host import tree


def names() -> list[str]:
    return [name for name in tree.stems_in("tools/launcher/commands", ".py") if name[0].isalpha()]


def load(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name}")


def summary(name: str) -> str:
    return str(load(name).__doc__).splitlines()[0]
