"""Runs tests' commands in the tree that this file is in, and prints a list of Attempts as JSON.

    python3 -m course.probe JOBS BUILT-TARGETS COMMAND...

Each test has a process of its own, so that a limit on processor time can end a hang. Unlike a
limit on real time, that gives the same verdict on a busy machine as on an idle one.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import shlex
import sys
from pathlib import Path
from typing import Any, NamedTuple

from course import draws, labs
from course.eavesdropper import Eavesdropper
from course.observation import EVENT_COUNTS, HANGS, TICK, Observation, Step
from launcher import cli, commands
from launcher.errors import Failure, TimedOut
from launcher.guest import kernel, programs, qemu
from launcher.guest.link import Stream
from launcher.guest.machine import Host
from launcher.host import build, forks, limits, tree
from launcher.options import guest_flags, settings
from launcher.output import terminal, writing
from launcher.runs import engines, question

# Of processor time: about ten times what the slowest test of each kind takes.
SECONDS = {"sim": 3, "refs": 4, "run": 10}
COMPILER_SECONDS = 60
LOCATING_SECONDS = 3
LONGEST_SAID = 1000  # bytes of standard error that go with a panic or a hang
STALLED_SECONDS = 60  # of real time, for a guest that hangs without using the processor


class Attempt(NamedTuple):
    seen: Observation
    refusal: str = ""  # if the host refused the test something, such as a file or a process

    @classmethod
    def refused(cls, why: str) -> Attempt:
        return cls(Observation(why), why)


def parse(command: str) -> tuple[str, argparse.Namespace]:
    name, *words = shlex.split(command)
    return name, cli.parse(name, words)


def targets(command: str) -> list[str]:
    """What the command needs built."""
    name, args = parse(command)
    policy = question.policy_name(args)
    needs = {"refs": engines.replay_targets(policy),
             "run": programs.targets_with(policy, fast=False)}
    return [*settings.host_targets(policy), *needs.get(name, [])]


def write_workload(path: Path) -> None:
    name, seed, _ = path.name.split(".")
    path.parent.mkdir(parents=True, exist_ok=True)
    with writing.replacing(str(path)) as file:
        file.write(draws.workload(name, int(seed)).encode())


def frame_texts(config: settings.Config, state: dict[str, Any]) -> list[str]:
    texts, value_name = [""] * config.frames, config.policy.value_name
    for held in state["frames"]:
        texts[held["frame"]] = (f"{held['page']} R={held['r']} M={held['m']}"
                                + f" {value_name}={held['value']}" * bool(value_name))
    return texts


def observe_string(name: str, args: argparse.Namespace) -> Observation:
    if args.file and args.file.startswith(labs.WORKLOAD_FOLDER):
        write_workload(Path(args.file))
    config, given = question.from_arguments(args)
    done = (engines.simulate(config, given, engines.Steps.IF_SHORT) if name == "sim" else
            engines.replay(config, given, engines.Steps.IF_SHORT, STALLED_SECONDS))
    states = done.explain("--states")["states"]
    steps = [Step(step["page"] or TICK, step["write"], step["fault"],
                  step.get("victim", {}).get("page"), step["page_outs"], frame_texts(config, step),
                  step.get("hand")) for step in states["steps"] if step["kind"] != "empty"]
    return Observation("", done.counts, steps, frame_texts(config, states["final"]),
                       config.policy.needs_references)


def event_counts(events: str) -> dict[str, int]:
    """What no counter holds, from the lines of mm/observe/events.c."""
    sizes, waits, since = [0], [0], {}
    for kind, time, _, pid, number, *_ in map(str.split, events.splitlines()):
        if kind == "working-set":
            sizes.append(int(number))
        elif kind == "suspend":
            since[pid] = int(time)
        elif kind == "resume":
            waits.append(int(time) - since.pop(pid, int(time)))
    sizes.sort()
    return dict(zip(EVENT_COUNTS, [sizes[-1], sizes[len(sizes) // 2], max(waits) // 1_000_000]))


def observe_program(args: argparse.Namespace, with_events: bool, said: bytearray) -> Observation:
    """`said` gets what it writes to standard error, even if the run does not end well."""
    events = bytearray()
    config = guest_flags.config_from(args, [f"events={with_events:d}"])
    job = guest_flags.job_from(args, args.program)._replace(timeout=STALLED_SECONDS)
    done = programs.run(config, job, Host({Stream.EVENTS: events.extend,
                                           Stream.STDERR: said.extend}))
    if done.exit_status:
        return Observation("\n".join([f"the program ended with status {done.exit_status}",
                                      *done._replace(stderr=bytes(said)).complaints]))
    for note in done.notes:
        terminal.tell(note)
    return Observation("", {**done.counts, **event_counts(events.decode())})


def observe(command: str, seconds: int) -> Observation:
    name, args = parse(command)
    try:
        limits.limit_processor_time(COMPILER_SECONDS)
        # The kernel first, or two compilers would tell of the same error, their lines mixed.
        build.make(*(each for each in targets(command) if not each.startswith("build/sim/")))
        build.make(*targets(command))
    except Failure as failure:
        return Observation(str(failure))
    before, said = limits.children_seconds(), bytearray()
    seconds = limits.limit_processor_time(seconds)
    try:
        if name != "run":
            return observe_string(name, args)
        # Events turn working sets on, so only a command that sets their window gets them.
        return observe_program(args, "ws-window=" in command, said)
    except Failure as failure:
        hangs = limits.children_seconds() - before > seconds / 2  # the limit's count is coarser
        why = f"{HANGS}: it was stopped after {seconds} s of processor time." if hangs else failure
        return Observation(f"{why}\n{said[:LONGEST_SAID].decode(errors='replace')}".rstrip())


def place_of_hang(command: str, seconds: int) -> str:
    """The limit ends a run without a word. So it runs again, on the kernel, which can say where it
    is when it is interrupted. This is in real time, but it changes no score."""
    name, args = parse(re.sub("^sim ", "refs ", command))
    args.timeout = min(seconds / 2, LOCATING_SECONDS)
    try:
        if name == "run":
            programs.run(guest_flags.config_from(args), guest_flags.job_from(args, args.program))
        else:
            config, given = question.from_arguments(args)
            engines.replay(config, given, timeout=args.timeout)
    except TimedOut as stopped:
        place = re.sub(r"[;,] (the kernel was in|called by) ", r"\n  \1 ", str(stopped))
        return f"\nWhere: {place.partition(': ')[2]}"
    except Failure:
        pass
    return ""


def observe_and_explain(command: str, seconds: int) -> Observation:
    with Eavesdropper() as heard:
        seen = observe(command, seconds)
    if seen.trouble.startswith(HANGS):
        with Eavesdropper():
            seen = seen._replace(trouble=seen.trouble + place_of_hang(command, seconds))
    return seen._replace(printed=heard.excerpt())


def attempt(command: str) -> Attempt:
    try:
        return Attempt(observe_and_explain(command, SECONDS[command.split()[0]]))
    except OSError as error:
        return Attempt.refused(str(cli.as_failure(error)))
    except Exception as error:
        said = f"{type(error).__name__}: {error}".splitlines()[-1]
        return Attempt(Observation(f"its output made no sense: {said}"))


def main(words: list[str]) -> int:
    jobs, built, *wanted = words
    os.chdir(tree.workspace())
    build.up_to_date.update(built.split())
    kernel.may_be_fast = False  # a few short runs would not repay its build
    for name in SECONDS:  # here, so that each test need not
        commands.load(name)
    bind_to_us = qemu.die_with_parent()

    def in_child(command: str) -> str:
        if bind_to_us:
            bind_to_us()
        return json.dumps(attempt(command))

    killed = json.dumps(Attempt(Observation("it was stopped, with no end to its output in sight")))
    answers = forks.each_apart(in_child, wanted, int(jobs))
    print(f"[{','.join(answer or killed for answer in answers)}]")
    return 0


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
