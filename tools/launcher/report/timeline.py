"""The data of the page that shows a run over time. It holds the kernel's events, deflated, as
mm/observe/events.c describes them; events.js reads them."""

from __future__ import annotations

import shlex

from launcher.output.units import counted
from launcher.report.page import Page
from launcher.report.recording import Events, Recording
from launcher.runs import outcome
from launcher.runs.explanation import Told
from launcher.runs.outcome import Outcome
from launcher.runs.survey import ENGINES

BODY, SCRIPT = ["timeline.html"], "timeline.js"
MOST_OUTPUT = 20_000  # characters of each of the program's streams


def shortened(output: bytes) -> str:
    text = output.decode(errors="replace")
    left_off = len(text) - MOST_OUTPUT
    return text if left_off <= 0 else f"{text[:MOST_OUTPUT]}\n[{left_off:,} more characters]"


def program_page(run: Outcome, recording: Recording) -> Page:
    config = run.config
    settings = [f"{each.name}={each.value}" for each in config.policy.settings.values()
                if each.group != "boot" and any(word.startswith(f"{each.name}=")
                                                for word in config.words)]
    settings += ["tuned"] * config.number("tuned")
    headline, *totals = map(str.strip, outcome.summary(run).split("\n  "))
    return Page(
        BODY, SCRIPT,
        f"{', '.join([config.policy.name, *settings])} with {counted(config.frames, 'frame')}, "
        f"{ENGINES['kernel']}", f"Program: {shlex.join(run.command)}", [*totals, headline],
        {**recording.data(), "frames": config.frames, "pageNames": None,
         "ends": {"work": run.counts["references"] if run.is_modelled else 0,
                  "time": run.counts["elapsed_ns"]},
         "workUnit": "instruction", "timeName": "modelled time" if run.is_modelled else "real time",
         "processes": {0: "files and shared memory",
                       **{each.pid: each.name for each in run.processes}},
         "windowTicks": config.number("ws-window"), "tickMs": config.number("tick-ms"),
         "texts": {"Standard output": shortened(run.stdout),
                   "Standard error": shortened(run.stderr),
                   "The kernel's notes": "\n".join(run.notes)[:MOST_OUTPUT]}})


def string_page(told: Told) -> Page:
    """For a string too long to step through. `told` has the steps. An event's number is its page's
    place in `pages`."""
    pages, steps = told["pages"], told["results"]["steps"]
    events, places = Events(), {page: place for place, page in enumerate(pages)}
    for number, step in enumerate(steps, 1):
        happened = [("evict", step["victim"])] if step["victim"] else []
        happened.append(("hit" if not step["fault"] else "write" if step["write"] else "read",
                         step["page"]))
        for kind, page in happened:
            events.add(f"{kind}\t0\t{number}\t0\t{places[page]}\n".encode())
    return Page(BODY, SCRIPT, told["title"], told["subtitle"], told["totals"],
                {**events.data(), "pageNames": pages, "workUnit": "reference", "processes": {},
                 "ends": {"work": len(steps), "time": 0}, "texts": {}})
