"""How much of the gap between `clock` and `opt` each policy closes. Run `make bench-gap`.

The traces are those that `forecast` was not fitted to. Each runs in 10, 25, 50 and 75% of its
pages. A size at which `clock` is within 5% or 50 faults of `opt` is left out, since it has hardly
any gap. A policy's share is the mean over the sizes, and then over the traces."""

from __future__ import annotations

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from operator import itemgetter
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import traces
from launcher import charts, cli
from launcher.host import build
from launcher.options import policies, settings, source
from launcher.runs import engines, survey
from launcher.runs.result import Result

PERCENTS = (10, 25, 50, 75)


class Gap(NamedTuple):
    frames: int
    clock: int
    opt: int

    def closed_by(self, faults: int) -> float:
        return (self.clock - faults) / (self.clock - self.opt)


def simulate(policy: str, frames: int, trace: Path) -> Result:
    return engines.simulate(settings.configure(policy, frames), source.from_file(str(trace)))


def faults(policy: str, frames: int, trace: Path) -> int:
    return simulate(policy, frames, trace).counts["faults"]


def gaps_of(trace: Path) -> list[Gap]:
    pages = simulate("fifo", 8, trace).reading.pages
    gaps = [Gap(frames, faults("clock", frames, trace), faults("opt", frames, trace))
            for frames in sorted({max(8, pages * percent // 100) for percent in PERCENTS})]
    return [gap for gap in gaps if gap.clock - gap.opt >= max(50, gap.opt / 20)]


def measure(policy: str, gaps: dict[Path, list[Gap]]) -> charts.Row:
    runs = {trace: [(gap, faults(policy, gap.frames, trace)) for gap in gaps[trace]]
            for trace in gaps if gaps[trace]}
    for trace, sizes in runs.items():
        print(f"{policy} on {trace.name}:", ", ".join(
            f"{gap.closed_by(count):.0%} in {gap.frames}" for gap, count in sizes), file=sys.stderr)
    return {"policy": policy,
            "closed": mean(mean(gap.closed_by(count) for gap, count in sizes)
                           for sizes in runs.values()),
            "worst": max(count / gap.clock for sizes in runs.values() for gap, count in sizes)}


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policy", default="all", help="as for `faultline compare` (all)")
    parser.add_argument("files", nargs="*", type=Path, metavar="TRACE", help="others to use")
    args = parser.parse_args(words)
    names = survey.policy_names(args.policy)
    build.make(*map(policies.simulator_target, {*names, "fifo", "clock", "opt"}))
    files = args.files or traces.recorded(traces.TO_TEST)
    with ThreadPoolExecutor(2) as workers:
        gaps = dict(zip(files, workers.map(gaps_of, files)))
        if not any(gaps.values()):
            parser.error("on these traces, clock is about as good as opt at every size")
        rows = list(workers.map(lambda policy: measure(policy, gaps), names))
    column = charts.Column
    print(charts.as_text(charts.Chart(
        "The gap from clock to opt", f"{len(files)} traces, {sum(map(len, gaps.values()))} runs",
        [column("policy", "policy"), column("closed", "closed", "{:,.1%}".format),
         column("worst", "most faults, against clock's", "{:,.2f}".format)],
        sorted(rows, key=itemgetter("closed"), reverse=True), [])))
    return 0


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
