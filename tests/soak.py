"""`make soak`: programs under random combinations of every setting, with the checker on.

Each combination is chosen by its number alone, and is run by the faultline command. So the command
that is printed for a failure repeats it.
"""

import argparse
import json
import random
import re
import shlex
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from launcher.guest import programs
from launcher.host import build, limits
from launcher.options import policies
from support import ROOT, faultline

TIMEOUT = 300  # seconds, where the average combination takes three
OWN_PAGES = 12  # at most, of a process's stack and data beside the pages that it works on
SHARED_PAGES = 3 * 16 + 4  # of the stress program's file, private view, shared memory and handler
STRESS_PAGES = 96 + SHARED_PAGES + 2 * OWN_PAGES  # of each of its five processes
HEADROOM = 32 + OWN_PAGES  # pages that may still fit in memory after a file is refused one
SIZES = [8, 8, 9, 10, 12, 14, 16, 16, 20, 24, 32, 48, 64, 96]
KILLED, LOST_PAGE = 137, 135

# What programs say when a child of theirs is ended, or fork is refused. Nothing else is allowed.
ABOUT_OTHERS = re.compile(r"was ended by signal (9|7)|found (137|135|1): ending\(|"
                          r"exited with status 1$|cannot fork")


class Work(NamedTuple):
    words: list
    pages: int  # that it may have dirty at once, at most


class Combination(NamedTuple):
    words: list
    may_run_out: bool
    may_lose_pages: bool
    has_hogs: bool = False


def sharing_stress(rng, frames, effort):
    return Work(["stress", rng.randrange(10**6), max(effort // 3, 6), "shared"], 5 * STRESS_PAGES)


def hogs(rng, effort):
    """With room for so many pages, a hog is the largest process by the time that memory is full."""
    return Work(["stress", rng.randrange(10**6), max(effort // 8, 100), "hogs"], 7 * STRESS_PAGES)


def any_program(rng, frames, effort):
    pages = rng.randint(frames // 2 + 1, 2 * frames + 8)
    touches = max(effort, 20)
    side = min(32 * round(pages ** .5), 16 + int(touches ** .5))
    return rng.choice([
        Work(["sequential", pages, max(touches // pages, 1)], pages + OWN_PAGES),
        Work(["random", pages, touches], pages + OWN_PAGES),
        Work(["hotcold", pages, 2 * touches], pages + OWN_PAGES),
        Work(["worker", pages, touches // 20 + 1, rng.choice([0, 3, 300])], pages + OWN_PAGES),
        Work(["sort", min(pages, 3)], 3 + OWN_PAGES),
        Work(["matrix", side, "columns"], side**2 // 1024 + OWN_PAGES),
        *[Work(["stress", rng.randrange(10**6), touches // 2], 5 * (96 + OWN_PAGES))] * 2,
        *[sharing_stress(rng, frames, effort)] * 3,
    ])


def choose_work(rng, frames, effort, one_program):
    count = rng.choice([1, 1, 1, 2, 3, 5, 12])
    parts = [one_program(rng, frames, effort // count) for _ in range(count)]
    if count == 1:
        return parts[0]
    words = [word for part in parts for word in ["+", *part.words]]
    return Work(["together", *words[1:]], OWN_PAGES + sum(part.pages for part in parts))


def small_value(rng, option):
    value = rng.randint(option.least, min(option.most, option.least + 8))
    return option.words[value] if option.words else value


def choose_switches(rng, policy, frames):
    low_water = rng.randint(1, frames - 6)
    groups = [
        ["scope=local", f"allocation={rng.choice(['equal', 'proportional', 'pff', 'working-set'])}",
         f"prepage={rng.randrange(2)}"],
        ["load-control=1", f"prepage={rng.randrange(2)}", f"turn={rng.choice([1, 5, 50])}",
         f"ws-window={rng.choice([1, 4, 255])}"],
        [f"low-water={low_water}", f"high-water={rng.randint(low_water, frames - 6)}"],
        [f"scan-rate={rng.choice([1, 4, 1000])}"],
        [f"cluster={rng.choice([2, 8, 128])}"],
        [f"read-ahead={rng.choice([1, 7, 127])}"],
        [f"zero-ahead={rng.choice([1, 8, 1023])}"],
        ["soft-bits=1"],
        [f"ref-on-load={rng.randrange(2)}"],
        [f"tick-ms={rng.choice([1, 5, 1000])}"],
        [f"disk-us={rng.choice([0, 100, 50000])}"],
        *([f"{each.name}={small_value(rng, each)}"]
          for each in policies.describe(policy).settings.values() if each.group == "policy"),
    ]
    chance = rng.choice([.1, .3, .6])
    return [word for group in groups if rng.random() < chance
            for assignment in group for word in ("--set", assignment)]


def combination(number, effort, also=(), one_program=any_program):
    """`effort` is roughly how many times the programs touch a page. `also` has the settings of new
    mechanisms, which may set up to half the frames aside, or make a hog's pages take less room."""
    rng = random.Random(number)
    policy, frames = rng.choice(policies.names()), rng.choice(SIZES)
    has_hogs = rng.random() < .15 and not also
    work = hogs(rng, effort) if has_hogs else choose_work(rng, frames, effort, one_program)
    words = ["run", "--json", "--timeout", TIMEOUT, "--policy", policy, "--frames", frames,
             "--seed", number, "--set", "check=1", *choose_switches(rng, policy, frames),
             *["--tuned"] * (rng.random() < .25), *(f"--set={each}" for each in also)]

    slots = (1 if has_hogs else 2) * work.pages + 16
    if rng.random() < .35:
        slots = max(0, int(work.pages * rng.uniform(.3, 1.1)) - frames)
    words += ["--swap", f"{4 * slots}K"]
    if "soft-bits=1" not in words and rng.random() < .3:
        words += ["--set", f"watch={rng.randint(1, frames // 2)}"]
    bad = {}
    for operation, chance in ("writes", .2), ("reads", .05):
        if slots and rng.random() < chance:
            bad[operation] = rng.sample(range(1, slots + 1), min(slots, rng.choice([1, 3, 12])))
            words += [f"--fail-{operation}", ",".join(map(str, bad[operation]))]
    room = (frames // 2 if also else frames) + slots - sum(map(len, bad.values()))
    if "shared" in work.words:  # a file is refused a little before swap is full
        room -= frames + 32
    return Combination([*map(str, words), *map(str, work.words)], room < work.pages, "reads" in bad,
                       has_hogs)


def fault_in(answer, chosen):
    """What is wrong with a run that came to its end, or None. The kernel's checker has looked for
    leaks, and has made sure before each kill that no frame could be freed."""
    notes = "\n".join(answer["notes"])
    ran_out = ("out of memory" in notes or "cannot fork" in answer["stderr"]
               or "no room" in answer["stdout"])
    lost = "cannot be read from the swap disk" in notes
    statuses = {process["exit_status"] for process in answer["processes"]}

    if ran_out and not chosen.may_run_out and not chosen.has_hogs:
        return "memory ran out, but the frames and slots are enough for every page"
    for count in re.findall(r"then (\d+) more pages", answer["stdout"]):
        if int(count) > HEADROOM:
            return f"a write was refused, but there was room for {count} more pages"
    if lost and not chosen.may_lose_pages:
        return "a page was lost, but no read was made to fail"
    for line in answer["stderr"].splitlines():
        if not ((ran_out or lost) and ABOUT_OTHERS.search(line)):
            return line
    if not statuses <= ({0, 1, KILLED, LOST_PAGE} if ran_out or lost else {0}):
        return f"processes ended with {sorted(statuses)}: {notes}"
    if chosen.has_hogs and not (chosen.may_run_out or lost) and answer["exit_status"] != 0:
        return f"only hogs may be killed, since each is the largest process: {notes}"
    if answer["exit_status"] == 0 and "all correct" not in answer["stdout"]:
        return "the program did not report that its pages were correct"
    return None


def attempt(number, effort, also=(), root=ROOT, work=any_program):
    """What to add to the totals, and the report of a failure or None."""
    chosen = combination(number, effort, also, work)
    done = faultline(*chosen.words, timeout=None, root=root)
    counts = Counter(combinations=1)
    if done.stdout:
        answer = json.loads(done.stdout)
        problem = fault_in(answer, chosen)
        kills = sum("out of memory" in note for note in answer["notes"])
        counts.update({"faults": answer["faults"], "disk errors": answer["disk_errors"],
                       "refused writes": answer["stdout"].count("no room"),
                       "justified kills": 0 if problem else kills})
    else:
        problem = done.stderr.strip()
    return counts, problem and f"{shlex.join(['tools/faultline', *chosen.words])}\n    {problem}"


def main(words):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1, help="the first combination's number")
    parser.add_argument("--combinations", type=int, default=1500)
    parser.add_argument("--effort", type=int, default=4000)
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE",
                        help="for every run: turns on a mechanism of your own")
    parser.add_argument("--shared", dest="work", action="store_const", const=sharing_stress,
                        default=any_program, help="run only the stress program, with its files")
    args = parser.parse_args(words)

    build.make(*{target for name in policies.names() for target in programs.targets(name)})
    totals, numbers = Counter(failures=0), range(args.first, args.first + args.combinations)
    with ThreadPoolExecutor(limits.jobs()) as threads:
        for counts, failure in threads.map(
                lambda number: attempt(number, args.effort, args.set, work=args.work), numbers):
            totals.update(counts, failures=int(bool(failure)))
            if failure:
                print(failure, flush=True)
            if totals["combinations"] % 100 == 0 or totals["combinations"] == len(numbers):
                print(", ".join(f"{name} {count:,}" for name, count in sorted(totals.items())),
                      flush=True)
    return 1 if totals["failures"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
