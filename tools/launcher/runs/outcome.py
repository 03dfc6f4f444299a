"""A program's run, from the lines of kernel/instruments/report.h to JSON and a summary."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from launcher.errors import ToolError
from launcher.host import tree
from launcher.options.settings import Config
from launcher.output.units import counted, duration, percent
from launcher.runs import call_names, explanation, result

KILLED = 137
MOST_PROCESSES_SHOWN = 12
OTHER_KEYS = """version engine command policy frames seed clock settings exit_status elapsed_ns
    cpu_ns frames_in_use slots_in_use slots_retired departed fault_rate eat_ns cpu_utilisation
    processes unknown_calls unsupported notes stdout stderr stdout_base64 stderr_base64
    approximate tlb_entries tlb_ways tlb_hits tlb_misses tlb_misses_per_1000 profile""".split()


class Process(NamedTuple):
    pid: int
    name: str
    exit_status: int
    cpu_ns: int
    counts: dict[str, int]


class Outcome(NamedTuple):
    config: Config
    command: list[str]
    exit_status: int
    counts: dict[str, int]  # the counters of lib/faultline.h, and the run's other totals
    processes: list[Process]  # by pid
    unknown_calls: list[int]
    stdout: bytes
    stderr: bytes
    notes: list[str]
    unsupported: list[str]  # the calls and flags that it tried, and that we lack
    saw_terminal: bool
    lines: list[str]  # of kernel/instruments/setup_lines.h
    unsaved: Sequence[str] = ()  # why each file of --save was not saved

    @property
    def engine(self) -> str:
        return "kernel"

    @property
    def is_modelled(self) -> bool:
        """Only the virtual clock counts references."""
        return bool(self.config.number("virtual-clock"))

    @property
    def watch(self) -> int:
        """The N of watch=N if that has made the counts approximate, or else 0."""
        return self.config.number("watch") * bool(self.config.policy.needs_references
                                                  or self.config.tlb)

    @property
    def complaints(self) -> list[str]:
        """The kernel's notes, and then what the program wrote to standard error."""
        return [*self.notes, *self.stderr.decode(errors="replace").splitlines()]

    def explain(self) -> dict[str, Any]:
        """Its `results` have the rates."""
        told = explanation.of_only(self)
        if not self.is_modelled:
            told["results"].update(references=None, fault_rate=None, eat_ns=None)
        return told

    @property
    def cpu_utilisation(self) -> float:
        return self.counts["cpu_ns"] / max(self.counts["elapsed_ns"], 1)


def watches(config: Config) -> bool:
    """Does the kernel hide pages, so as to see each reference?"""
    return config.policy.needs_references or bool(config.number("trace") or config.tlb)


def json_keys() -> list[str]:
    counters = tree.find_in("lib/faultline.h", r"define EACH_COUNTER\(X\)((?:.*\\\n)*.*)")
    return [*re.findall(r"\bX\((\w+)\)", counters), *OTHER_KEYS]


def check_counters(config: Config) -> None:
    """Or a mechanism's counter would take the place of another result."""
    for name in config.policy.counters:
        if name in json_keys():
            raise ToolError(f"a mechanism has a counter named {name}, but a run's results have "
                            "that name already: rename it in mm/mechanism/")


def parse(config: Config, command: list[str], lines: list[str], stdout: bytes, stderr: bytes,
          notes: bytes) -> Outcome:
    found = result.fields_by_keyword(lines, "total", "process", "unknown-call", "exit")
    counts = {name: int(number) for name, number in found["total"]}
    processes = [Process(int(pid), bytes.fromhex(name).decode(errors="replace"), int(status),
                         int(time), dict(zip(counts, map(int, own))))
                 for pid, status, time, name, *own in found["process"]]
    return Outcome(config, command, int(found["exit"][0][0]), counts, sorted(processes),
                   [int(number) for number, in found["unknown-call"]], stdout, stderr,
                   notes.decode(errors="replace").splitlines(), call_names.unsupported(lines),
                   "terminal" in lines,
                   [line for line in lines if line.startswith(("policy\t", "tlb\t", "setting\t"))])


def any_killed(lines: list[str]) -> bool:
    """As a process is when frames and swap are both full."""
    return any(int(status) == KILLED
               for _, status, *_ in result.fields_by_keyword(lines, "process")["process"])


def text_keys(name: str, data: bytes) -> dict[str, str]:
    try:
        return {name: data.decode()}
    except UnicodeDecodeError:
        import base64

        return {name: data.decode(errors="replace"),
                f"{name}_base64": base64.b64encode(data).decode()}


def as_json(run: Outcome) -> dict[str, Any]:
    """The object that docs/command.md describes. Scripts rely on it: add keys, and change none."""
    config = run.config
    return {
        "version": result.JSON_VERSION, "engine": run.engine, "command": run.command,
        "policy": config.policy.name, "frames": config.frames, "seed": config.number("seed"),
        "clock": "virtual" if run.is_modelled else "real",
        "settings": {each.name: each.value for each in config.policy.settings.values()
                     if each.group != "boot"},
        "exit_status": run.exit_status, **run.counts, "departed": bool(run.counts["departed"]),
        **run.explain()["results"], "cpu_utilisation": run.cpu_utilisation,
        "processes": [{"pid": each.pid, "name": each.name, "exit_status": each.exit_status,
                       "cpu_ns": each.cpu_ns, **each.counts} for each in run.processes],
        "unknown_calls": run.unknown_calls, "notes": run.notes,
        "unsupported": run.unsupported, "approximate": bool(run.watch),
        **text_keys("stdout", run.stdout), **text_keys("stderr", run.stderr),
    }


def mechanism_lines(counts: dict[str, int]) -> list[str]:
    """A line for each mechanism that did anything."""

    def some(key: str, noun: str) -> str:
        return counted(counts[key], noun)

    lines = {
        "cow_copies": f"copy-on-write: {some('cow_copies', 'page')} copied",
        "shared_page_outs": f"files and shared memory: {some('shared_page_outs', 'page-out')}, "
                            f"{some('shared_page_ins', 'page-in')} from swap",
        "daemon_wakeups": f"page daemon: woke {some('daemon_wakeups', 'time')}; "
                          f"{some('reclaims', 'freed page')} came back without a read; "
                          f"{some('write_waits', 'fault')} waited for a write",
        "read_ahead": f"read-ahead: {some('read_ahead', 'page')}, {counts['read_ahead_used']:,} "
                      f"used, {counts['read_ahead_wasted']:,} wasted",
        "zeroed_ahead": f"zero-ahead: {some('zeroed_ahead', 'page')}",
        "suspensions": f"load control: {some('suspensions', 'suspension')}, "
                       f"{some('prepaged', 'page')} prepaged",
        "overrides": f"the policy was overridden {some('overrides', 'time')}, so that programs "
                     "could go on",
        "disk_errors": f"{some('disk_errors', 'disk error')}; {some('slots_retired', 'slot')} "
                       "retired",
    }
    return [line for key, line in lines.items() if counts[key]]


def watch_lines(run: Outcome) -> list[str]:
    watch, name = run.config.number("watch"), run.config.policy.name
    if run.watch or not watch:
        return [result.approximation(watch)] * bool(watch)
    if watches(run.config):
        return [f"these counts are exact, but the trace is approximate, because of watch={watch}"]
    return [f"watch={watch} changed nothing, since {name} does not need every reference"]


def summary(run: Outcome) -> str:
    told = run.explain()
    counts, rates = run.counts, told["results"]
    times = f"{duration(counts['elapsed_ns'])}, CPU utilisation {percent(run.cpu_utilisation)}"
    lines = [
        f"{run.command[0]}: exit status {run.exit_status}, under {run.config.policy.name} in "
        f"{counted(run.config.frames, 'frame')}",
        f"{counted(counts['faults'], 'fault')} ({counts['zero_fills']:,} zero-filled), "
        + ", ".join(counted(counts[key], noun) for key, noun in (
            ("page_ins", "page-in"), ("page_outs", "page-out"), ("replacements", "replacement"),
            ("soft_faults", "soft fault"))),
        *([f"{counted(counts['references'], 'reference')}, fault rate "
           f"{percent(rates['fault_rate'])}, effective access time {duration(rates['eat_ns'])}",
           f"modelled time {times}"]
          if run.is_modelled else [f"real time {times}"]),
        *([told["tlb"]] if run.config.tlb else told["notes"]),
        *mechanism_lines(counts),
        *(f"{counts[name]:,} {words}" for name, words in run.config.policy.counters.items()
          if counts[name]),
    ]
    lines += [*watch_lines(run), *run.unsupported]
    if run.saw_terminal:
        lines.append("the program saw a terminal, so its counts may differ from those with its "
                     "output in a file or --json")
    if 1 < len(run.processes) <= MOST_PROCESSES_SHOWN:
        lines += [f"process {each.pid}, {each.name}: {counted(each.counts['faults'], 'fault')}, "
                  f"{counted(each.counts['page_outs'], 'page-out')}, status {each.exit_status}"
                  for each in run.processes]
    elif len(run.processes) > 1:
        lines.append(f"{len(run.processes):,} processes; --json has the counters of each")
    return "\n  ".join(lines)
