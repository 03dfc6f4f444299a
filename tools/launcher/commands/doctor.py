"""Check the toolchain, say what to install, and prove it by building and booting.

The exit status is 125 if something that running Faultline needs is missing or broken.
What only gdb, the ISO, the web page or the tests need is reported, and does not fail the check.
"""

from __future__ import annotations

import argparse
import json

from launcher import cli
from launcher.errors import Failure, ToolError
from launcher.host import packages
from launcher.host.packages import SYSTEMS, Need
from launcher.options import flags
from launcher.output import terminal

EXAMPLE = """\
faultline doctor
faultline doctor --system macos"""

TRIAL_STRING = "1w 2 3w 4 1 2w 5 1 2 3 4 5"
GROUPS = {"run": "To run", "gdb": "For `faultline gdb`", "iso": "For `make iso`",
          "web": "For `make web`", "test": "For `make test`",
          "firefox": "For `make test-firefox`"}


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
    return f"  {terminal.paint('MISSING', 'fault')}  {need.title}{remark}"


def try_the_kernel() -> None:
    """The real one must page as the simulator says. In a handout, the lab's own part may fail."""
    from course import bench, blame, labs
    from launcher.options import settings, source
    from launcher.runs import engines

    try:
        config, string = settings.configure("fifo", 3), source.from_text(TRIAL_STRING)
        booted, simulated = engines.replay(config, string), engines.simulate(config, string)
        if booted.counts["faults"] != simulated.counts["faults"]:
            raise ToolError("the kernel and the simulator count different faults")
    except Failure as failure:
        if labs.handout_seed() is None:
            raise
        blame.check_other_files(bench.Bench(), [str(failure)])


def trial() -> str | None:
    """What went wrong in building and booting, if anything did."""
    from launcher.host import proof

    try:
        proof.check()
        try_the_kernel()
    except (Failure, OSError) as error:
        return getattr(error, "cause", str(cli.as_failure(error)))
    return None


def verdict(complete: bool, trouble: str | None) -> str:
    if not complete:
        return "Install what is missing to run it."
    if trouble:
        return f"The tools are there, but they do not work: {trouble}"
    return "Faultline is ready to run: a kernel was built, and it booted."


def run(args: argparse.Namespace) -> int:
    system = args.system or packages.this_system()
    places = [] if args.system else [(need, need.locate()) for need in packages.needs()]
    lacking = packages.needs() if args.system else [need for need, place in places if not place]
    lines = install_lines(lacking, system)
    complete = all(place for need, place in places if need.group == "run")
    trouble = trial() if complete and places else None
    ready = complete and not trouble
    if args.json:
        checks = [{"name": need.names[0], "group": need.group, "found": place}
                  for need, place in places]
        print(json.dumps({"system": system, "ready": ready, "checks": checks, "install": lines,
                          "trouble": trouble}))
    else:
        for group, heading in GROUPS.items():
            print(terminal.paint(f"{heading}:", "heading"),
                  *(finding(need, place, system) for need, place in places if need.group == group),
                  *(f"  {line}" for line in lines[group]), "", sep="\n")
        if places:
            print(verdict(complete, trouble))
    return 0 if ready else ToolError.status
