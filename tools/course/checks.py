"""The kinds of test, and the share of its points that each gives for what was observed.

    steps     a string's every fault, victim and page-out is as the simulator has it
    program   a program succeeds, with any counts that the test names close to the full tree's;
              or, in an extension, far enough from those with the mechanism off
    contest   a policy goes far enough from clock's faults toward opt's
    saving    a program's count goes far enough from the full tree's toward a number
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from course import departure
from course.labs import Item
from course.observation import BUILD_FAILED, HANGS, Observation

Results = Mapping[str, Observation]

# How programs say that memory did not hold what they had put there. The last is an EXPECT_EQUAL of
# something that is read through a pointer. The checker stops a merge before a program can see it.
WRONG_CONTENTS = re.compile(r"wrong contents|cell \d+ holds|after sorting, place|with equal bytes"
                            r"|expected -?\d+, found -?\d+: (\*|\w+(\(\w*\))?\[[^]]*\]\+*$)",
                            re.MULTILINE)
BUILD_ERROR = re.compile(r"^\S+: (?:fatal )?error: .*|(?:undefined reference to|multiple definition"
                         r" of) [^\s;]*|Error: .*", re.MULTILINE)


class Verdict(NamedTuple):
    share: float
    message: str = ""
    remark: str = ""  # for whoever marks a class: why this 0 may deserve a second look


def simulated(command: str) -> str:
    return re.sub("^refs ", "sim ", command)


def timed(command: str) -> str:
    """The command in a form that stops a hang, and says where it was. Only the kernel can."""
    name, rest = command.split(" ", 1)
    return f"{'refs' if name == 'sim' else name} --timeout 5 {rest}"


def under(policy: str, command: str) -> str:
    return re.sub(r"--policy \S+", f"--policy {policy}", command)


def yardsticks(test: Item) -> list[str]:
    """The commands whose results in the full tree the test is held to."""
    if test.most():
        return [test.switched_off()]
    if "goal" in test.fields:
        return [under(name, test.command) for name in ("clock", "opt")]
    if test.command.startswith("run "):
        return [*[test.switched_off()] * bool(test.ranges() or test.fixed_ranges()),
                *(test.command for name, _, _ in test.ranges() if test.is_students(name))]
    return [simulated(test.command)]


def judge_steps(seen: Observation, right: Observation) -> Verdict:
    """The right totals by the wrong victims earn a third."""
    message = departure.describe(right.steps, seen.steps)
    totals = [f"{name} should be {right.counts[name]}, not {seen.counts[name]}."
              for name in ("faults", "page_outs") if seen.counts[name] != right.counts[name]]
    if totals:
        return Verdict(0, "\n".join([*totals, message]))
    return Verdict(1 / 3, f"The totals are right.\n{message}") if message else Verdict(1)


def span(least: int, most: int) -> str:
    return f"exactly {most:,}" if least == most else f"from {least:,} to {most:,}"


def judge_counts(test: Item, seen: Observation, results: Results) -> Verdict:
    """Another compiler lays a program out differently, so each count has a range: `faults 80-125%`.
    A program that succeeds with other counts earns a quarter. In an extension it earns nothing,
    since it would succeed with no mechanism at all."""
    goals = [(name, least, most, "") for name, least, most in test.fixed_ranges()]
    for name, low, high in test.ranges():
        yardstick = test.yardstick_for(name)
        expected = test.look_up(results[yardstick].counts, name)
        goals.append((name, math.floor(expected * low / 100), math.ceil(expected * high / 100),
                      f" With {test.switch} off it is {expected:,}." * (yardstick != test.command)))
    if lacking := [name for name, *_ in goals if name not in seen.counts]:
        return Verdict(0, f"The test needs a counter named {lacking[0]}, and this run has none. "
                          "List it under .counters in your mechanism.")
    faults = [f"{name} should be {span(least, most)}, not {seen.counts[name]:,}.{remark}"
              for name, least, most, remark in goals if not least <= seen.counts[name] <= most]
    return Verdict(0 if test.switch else 1 / 4, "\n".join(faults)) if faults else Verdict(1)


def judge_contest(test: Item, seen: Observation, clock: Observation, opt: Observation) -> Verdict:
    if seen.needs_references:
        return Verdict(0, "No MMU could call on_reference: use only R, M and ticks.")
    mine, worst, best = (each.counts["faults"] for each in (seen, clock, opt))
    closed, goal = 100 * (worst - mine) / max(worst - best, 1), int(test.fields["goal"].rstrip("%"))
    return Verdict(min(max(closed / goal, 0), 1),
                   f"{mine:,} faults, against clock's {worst:,} and opt's {best:,}: that closes "
                   f"{closed:.1f}% of the gap, and {goal}% earns every point.")


def judge_saving(test: Item, name: str, goal: int, seen: Observation, slow: Observation) -> Verdict:
    """The gap is measured in halvings, or a first rough try would close nearly all of it. Points
    are whole, so that the few faults which depend on the compiler seldom change them."""
    mine, worst = (test.look_up(each.counts, name) for each in (seen, slow))
    closed = (1 if mine <= goal else 0 if mine >= worst else
              math.log(worst / mine) / math.log(worst / goal))
    return Verdict(math.floor(closed * test.points) / max(test.points, 1),
                   f"{mine:,} {name}, against {worst:,} at the start and a goal of {goal:,}: that "
                   f"closes {math.floor(100 * closed)}% of the gap.")


def build_errors(seen: Observation) -> list[str]:
    return BUILD_ERROR.findall(seen.trouble) if seen.trouble.startswith(BUILD_FAILED) else []


def has_wrong_contents(seen: Observation) -> bool:
    return not seen.trouble.startswith(BUILD_FAILED) and bool(WRONG_CONTENTS.search(seen.trouble))


def judge(test: Item, seen: Observation, results: Results) -> Verdict:
    right = [results[command] for command in yardsticks(test)]
    if errors := build_errors(seen):
        return Verdict(0, re.sub(r"\n\S*make: \*\*\* .*", "", seen.trouble),
                       f"It does not build: {errors[0]}")
    if seen.trouble:
        return Verdict(0, seen.trouble,
                       f"It hangs in the test `{test.name}`." * seen.trouble.startswith(HANGS))
    if most := test.most():
        return judge_saving(test, *most, seen, *right)
    if "goal" in test.fields:
        return judge_contest(test, seen, *right)
    if test.ranges() or test.fixed_ranges():
        return judge_counts(test, seen, results)
    return judge_steps(seen, *right) if right else Verdict(1)
