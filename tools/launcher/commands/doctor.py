"""Check the toolchain, and say what to install.

The exit status is 125 if something is missing that running Faultline needs.
What only gdb, the ISO or the tests need is reported, and does not fail the check.
"""

from __future__ import annotations

import argparse
import json

from launcher import flags, packages, terminal
from launcher.errors import ToolError
from launcher.packages import SYSTEMS, Need

EXAMPLE = """\
faultline doctor
faultline doctor --system macos"""

GROUPS = {"run": "To run", "gdb": "For `faultline gdb`", "iso": "For `make iso`",
          "test": "For `make test`"}


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("--system", type=str.lower, choices=list(SYSTEMS),
                        help="check nothing: print the lines that install everything there")
    flags.add_json(parser)


def install_lines(needs: list[Need], system: str | None) -> dict[str, list[str]]:
    """By group. On a system that we do not know, each line that might help."""
    lines = {}
    for group in GROUPS:
        wanted = [need for need in needs if need.group == group]
        lines[group] = [line for each in ([system] if system else SYSTEMS)
                        if (line := packages.install_line(wanted, each))]
    return lines


def finding(need: Need, place: str | None, system: str | None) -> str:
    if place:
        return f"  {terminal.paint('ok', 'good')}       {place}"
    remark = " (we know of no package for it here)" if system and not need.packages(system) else ""
    return f"  {terminal.paint('MISSING', 'fault')}  {' or '.join(need.names)}{remark}"


def run(args: argparse.Namespace) -> int:
    system = args.system or packages.this_system()
    places = [] if args.system else [(need, need.locate()) for need in packages.needs()]
    lacking = packages.needs() if args.system else [need for need, place in places if not place]
    lines = install_lines(lacking, system)
    ready = all(place for need, place in places if need.group == "run")
    if args.json:
        checks = [{"name": need.names[0], "group": need.group, "found": place}
                  for need, place in places]
        print(json.dumps({"system": system, "ready": ready, "checks": checks, "install": lines}))
    else:
        for group, heading in GROUPS.items():
            print(terminal.paint(f"{heading}:", "heading"),
                  *(finding(need, place, system) for need, place in places if need.group == group),
                  *(f"  {line}" for line in lines[group]), "", sep="\n")
        if places:
            print("Faultline is ready to run." if ready else "Install what is missing to run it.")
    return 0 if ready else ToolError.status
