"""Experiments on processes that compete for frames, or share them."""

from __future__ import annotations

from launcher.charts import Column
from launcher.demos.experiment import FAULTS, Answer, Demo, Finding, Measure, Runs
from launcher.output.units import counted, duration, percent

COMPANY = {"alone": "", "with a hog": " + sequential 128 6"}


def worker_faults(answer: Answer) -> int:
    return sum(each["faults"] for each in answer["processes"] if each["name"] == "worker")


def judge_scope(runs: Runs) -> Finding:
    (alone, crowded), (local_alone, local_crowded) = (
        runs.line("worker_faults", scope).values() for scope in ("global", "local"))
    return Finding(
        crowded >= 2 * alone and local_crowded <= 1.1 * local_alone,
        f"Under global replacement the hog takes the job from {alone:,} faults to {crowded:,}; "
        f"under local, from {local_alone:,} to {local_crowded:,}.")


SCOPE = Demo(
    name="scope",
    question="Can one process make another fault?",
    method="Faults of a job of 24 pages that often waits, in 64 frames. The hog sweeps 128 pages.",
    variable=Column("company", "the job runs"), values=list(COMPANY), series=("global", "local"),
    command=lambda company, scope:
        f"run --frames 64 --set scope={scope} together worker 24 20 500{COMPANY[company]}",
    measures=[Measure("worker_faults", "the job's faults", worker_faults)],
    claim="a hog hurts its neighbour under global replacement, and not under local",
    judge=judge_scope,
    why="A global policy takes the job's pages while it waits, since they look unused. With a "
        "share of its own, the hog can evict only its own pages.")


def working_set_size(answer: Answer) -> int:
    """From the first line that `monitor` printed."""
    return int(answer["notes"][0].partition("working set ")[2].partition(",")[0])


def judge_working_set(runs: Runs) -> Finding:
    points = list(runs.line("working_set").items())
    slopes = [(later - size) / (longer - k)
              for (k, size), (longer, later) in zip(points, points[1:])]
    return Finding(
        min(slopes) >= 0 and slopes[-1] < slopes[0] / 20,
        f"w goes from {points[0][1]} pages to {points[-1][1]}. At first each further tick of "
        f"window adds {slopes[0]:.1f} pages, and at the end {slopes[-1]:.1f}.")


WORKING_SET = Demo(
    name="working-set",
    question="How many pages has a process used in its last k ticks?",
    method="At t = 250 ticks of 1 ms, in a program that sends 80% of its touches to 25 of 128 "
           "pages.",
    variable=Column("window", "k, in ticks"), values=(1, 5, 15, 40, 80, 140, 200),
    command=lambda window, _:
        f"run --set tick-ms=1 --set ws-window={window} --set monitor=250 hotcold 128 8000",
    measures=[Measure("working_set", "w(k, t), in pages", working_set_size)],
    claim="w(k, t) rises, then levels off",
    judge=judge_working_set,
    why="Looking further back finds mostly pages that are counted already. So over a wide range, "
        "the choice of k matters little.")

CONTROL = {"plain": 0, "load control": 1}


def judge_thrashing(runs: Runs) -> Finding:
    plain, controlled = (runs.line("cpu_utilisation", series) for series in CONTROL)
    few, many, best = min(plain), max(plain), max(plain, key=plain.__getitem__)
    worst_held = min(share for jobs, share in controlled.items() if jobs >= best)
    return Finding(
        max(plain[few], plain[many]) < plain[best] / 2 and worst_held >= 0.8 * plain[best],
        f"Utilisation is {percent(plain[few])} with {few} job, peaks at {percent(plain[best])} "
        f"with {best}, and is {percent(plain[many])} with {many}. From {best} jobs on, load "
        f"control keeps it at {percent(worst_held)} or more.")


THRASHING = Demo(
    name="thrashing",
    question="Do more processes keep the CPU busier?",
    method="CPU utilisation in 72 frames. Each job has 12 pages of data, and computes for 10 ms "
           "between waits of 20 ms.",
    variable=Column("jobs", "jobs"), values=(1, 2, 4, 6, 8, 12), series=list(CONTROL),
    command=lambda jobs, series:
        f"run --frames 72 --set load-control={CONTROL[series]} copies {jobs} worker 12 60 20",
    measures=[Measure("cpu_utilisation", "CPU utilisation", show=percent)],
    claim="utilisation rises with processes and then collapses, while load control holds it near "
          "its peak",
    judge=judge_thrashing,
    why="One job computes while another waits, until their working sets no longer fit. Then all "
        "of them queue for the disk. Load control runs only as many as fit; what it loses "
        "goes on swapping, and on the last jobs, which may be too few to fill the CPU.")


def judge_prepaging(runs: Runs) -> Finding:
    without, with_it = runs.line("faults_a_turn").values()
    slow, quick = map(duration, runs.line("elapsed_ns").values())
    return Finding(
        with_it < without,
        f"After resuming, a job takes {without:.1f} faults on demand, and {with_it:.1f} with "
        f"prepaging. The runs take {slow} and {quick}.")


def faults_a_turn(answer: Answer) -> float:
    """Zero fills are first touches, which no prepaging could spare."""
    return float(answer["faults"] - answer["zero_fills"]) / max(int(answer["suspensions"]), 1)


PAGING = {"on demand": 0, "prepaged": 1}

PREPAGING = Demo(
    name="prepaging",
    question="Should a resumed process fault its pages back in?",
    method="Two jobs of 56 pages take turns in 64 frames. Zero fills are left out of the faults a "
           "turn.",
    variable=Column("paging", "pages return"), values=list(PAGING),
    command=lambda paging, _:
        "run --frames 64 --set load-control=1 --set turn=100 --set ws-window=16 --set cluster=16 "
        f"--set prepage={PAGING[paging]} copies 2 worker 56 600",
    measures=[Measure("faults_a_turn", "faults a turn", faults_a_turn), FAULTS,
              Measure("suspensions", "suspensions"), Measure("prepaged", "prepaged"),
              Measure("elapsed_ns", "time", show=duration)],
    claim="with prepaging, a resumed process takes fewer faults",
    judge=judge_prepaging,
    why="The pager knows the working set from before the suspension, and reads it back in a few "
        "large requests.")


def judge_pff(runs: Runs) -> Finding:
    equal, by_rate = (runs.line("faults", series) for series in ("equal", "pff"))
    few, many = min(equal), max(equal)
    return Finding(
        by_rate[many] < equal[many] / 2,
        f"With {few} pages, equal shares take {equal[few]:,} faults and pff {by_rate[few]:,}. With "
        f"{many}, they take {equal[many]:,} and {by_rate[many]:,}.")


PFF = Demo(
    name="pff",
    question="Should every process get the same number of frames?",
    method="Faults in 72 frames, under local replacement. One job has 8 pages, and the other has "
           "more. Shares are equal, or follow the page-fault frequency (pff).",
    variable=Column("pages", "the larger job's pages"), values=(24, 36, 44, 52),
    series=("equal", "pff"),
    command=lambda pages, allocation:
        f"run --frames 72 --set scope=local --set allocation={allocation} "
        f"together worker 8 300 + worker {pages} 300",
    measures=[FAULTS],
    claim="shares that follow the fault rate beat equal ones, once a job needs more than half",
    judge=judge_pff,
    why="An equal share leaves frames idle in the small job while the large one faults. pff takes "
        "frames from a job that seldom faults, and gives them to one that often does.")


def judge_cow(runs: Runs) -> Finding:
    copies = runs.line("cow_copies")
    every = max(copies)
    return Finding(
        copies[0] < every / 10 and all(copies[changed] - copies[0] in (changed, changed + 1)
                                       for changed in copies),
        f"If the child changes none of the data, the kernel copies {counted(copies[0], 'page')}. "
        f"If it changes all {every}, the kernel copies {copies[every]}.")


COW = Demo(
    name="cow",
    question="How much does fork copy?",
    method="A process fills 128 pages and forks. The child reads them all, and changes some.",
    variable=Column("changed", "pages changed"), values=(0, 16, 32, 64, 128),
    command=lambda changed, _: f"run --frames 512 forker 128 {changed}",
    measures=[Measure("cow_copies", "pages copied"), FAULTS],
    claim="fork copies only the pages that are written afterwards",
    judge=judge_cow,
    why="fork gives the child the same frames, and makes them read-only for both. The first write "
        "to one faults, and the kernel copies just that page. The few other copies are of the "
        "stack and the program's own variables.")

DEMOS = [SCOPE, WORKING_SET, THRASHING, PREPAGING, PFF, COW]
