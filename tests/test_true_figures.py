"""A replay, and each figure of compare and curve, gives the counts of `run` or says why not."""

import functools
import json
import random
import threading

import pytest

from guest import pick, succeed, words_of
from launcher import cli
from launcher.host import limits
from launcher.options import policies, settings, source
from launcher.runs import engines, result, sweep
from launcher.runs.survey import Survey
from support import faultline, json_of, output_of

COUNTS = "faults", "page_outs"
RELEASED_KEYS = {"version", "engine", "policy", "frames", "seed", "settings", "format", "notes",
                 "tick", "pages", "references", "faults", "replacements", "page_outs", "hits",
                 "fault_rate", "eat_ns", "resident"}


@functools.cache
def on_kernel(command, policy, frames):
    run = succeed(words_of(command), policy=policy, frames=frames, check=False)
    return pick(run.counts, *COUNTS)


@pytest.fixture
def record(tmp_path):
    def run(command, **options):
        with (tmp_path / "trace").open("wb") as file:
            counts = succeed(words_of(command), trace=file.write, **options).counts
        return counts, tmp_path / "trace"

    return run


def replay(trace, policy, frames, sets=(), seed=1):
    return engines.simulate(settings.configure(policy, frames, seed, sets),
                            source.from_file(str(trace)))


def assert_exact(again, counts):
    assert pick(again.counts, *COUNTS) == pick(counts, *COUNTS)
    assert not result.notes(again, again.explain())


@pytest.mark.parametrize("policy", policies.names())
def test_a_trace_replays_exactly(record, policy):
    counts, trace = record("hotcold 48 1500", policy=policy, frames=24)
    assert_exact(replay(trace, policy, 24), counts)


@pytest.mark.parametrize("command, policy, frames, common, own", [
    ("hotcold 48 3000", "nru", 24, [], []),
    ("hotcold 48 1500", "lfu", 24, ["keep-counts=1", "ties=least-recent"], []),
    ("hotcold 48 1500", "clock", 24, ["clear-on-tick=1"], []),
    ("hotcold 48 3000", "working-set", 24, [], []),
    ("habits matrix 20", "car", 10, [], []),
    ("habits matrix 20", "sieve", 10, [], []),
    ("grow", "car", 16, [], []),  # which moves pages that CAR remembers
    ("grow", "forecast", 16, [], []),
    ("habits churn 40", "wsclock", 32, ["tau=0"], ["tick-ms=1"]),
    ("habits churn 40", "wsclock", 32, ["tau=0", "max-writes=100", "disk-us=300"], ["tick-ms=1"]),
    ("habits churn 20", "aging", 24, ["bits=3"], ["tick-ms=3"]),
    ("sort 14", "clock", 12, ["ref-on-load=0", "soft-bits=1"], []),
])
def test_ticks_writes_and_r_fall_as_they_did(record, command, policy, frames, common, own):
    counts, trace = record(command, policy=policy, frames=frames, sets=[*common, *own])
    assert_exact(replay(trace, policy, frames, common), counts)


@pytest.mark.parametrize("command, options, reason", [
    ("habits pageout 40", {}, "MADV_PAGEOUT"),
    ("habits twice 40", {}, "maps part of a file twice"),
    ("habits lock 10", {}, "locks pages"),
    ("habits readers 10", {}, "several processes"),
    ("sequential 200", {"tuned": True}, "mechanisms on"),
    ("sequential 200", {"policy": "random", "seed": 7}, "--seed 7"),
])
def test_sim_says_what_it_cannot_follow(record, command, options, reason):
    options = {"policy": "lru", **options}
    _, trace = record(command, frames=128, **options)
    done = faultline("sim", "--policy", options["policy"], "--frames", 128, "--file", trace)
    assert done.returncode == 0 and reason in done.stderr


def test_a_file_that_is_mapped_twice_but_not_read_is_no_obstacle(record):
    counts, trace = record("habits twice 0", policy="lru", frames=32)
    assert_exact(replay(trace, "lru", 32), counts)


def test_other_settings_take_a_trace_as_the_kernel_takes_a_string(record):
    _, trace = record("hotcold 20 100", policy="wsclock", frames=12)
    sim, refs = (json_of(command, "--policy", "wsclock", "--frames", 11, "--file", trace)
                 for command in ("sim", "refs"))
    assert pick(sim, *COUNTS) == pick(refs, *COUNTS) and "uses ticks" in sim["notes"][0]
    [note] = json_of("compare", "--policy", "nru,lru,nfu", "--frames", 30, "--file", trace)["notes"]
    assert "under nru, nfu, because the policy uses ticks" in note


def test_version_1_is_read_as_a_string(tmp_path):
    (tmp_path / "old").write_text("faultline-trace 1\nr 1\nw 2\nt\nm 2 5\nr 3\nr 5\nf 3\nr 1\n"
                                  "r 100001\nend 6\n")
    answer = json_of("sim", "--policy", "fifo", "--frames", 2, "--file", tmp_path / "old")
    assert pick(answer, *COUNTS) == {"faults": 5, "page_outs": 1}
    assert "several processes" in answer["notes"][0]


@pytest.mark.parametrize("command, frames, engines_used", [
    ("hotcold 48 1500", 24, {"lru": "simulator", "clock": "simulator", "nru": "kernel",
                             "sieve": "kernel", "mru": "kernel"}),
    ("grow", 32, {"arc": "simulator", "forecast": "simulator"}),  # which moves pages
    ("habits readers 40", 96, {"lru": "kernel", "clock": "kernel"}),
    ("habits twice 40", 128, {"fifo": "kernel"}),
    ("habits clock 30", 24, {"fifo": "kernel"}),
])
def test_compare_gives_the_counts_of_run(command, frames, engines_used):
    answer = json_of("compare", "--frames", frames, "--policy", ",".join(engines_used), "--run",
                     *words_of(command))
    assert {row["policy"]: row["engine"] for row in answer["results"]} == engines_used
    for row in answer["results"]:
        assert pick(row, *COUNTS) == on_kernel(command, row["policy"], frames)
        assert RELEASED_KEYS <= set(row)
        if row["engine"] == "kernel":
            assert row["resident"] is None
            assert any("the kernel counted" in note and row["policy"] in note
                       for note in answer["notes"])


@pytest.mark.parametrize("command", ["hotcold 30 2000", "habits readers 20"])
def test_curve_gives_the_counts_of_run(command):
    answer = json_of("curve", "--frames", "16,28", "--policy", "lru,aging", "--run",
                     *words_of(command))
    assert len(answer["results"]) == 4
    for row in answer["results"]:
        assert pick(row, *COUNTS) == on_kernel(command, row["policy"], row["frames"])


def test_the_longest_run_starts_while_the_trace_is_recorded(monkeypatch, capsys):
    record, run_on_kernel, started = Survey.run_program, Survey.run_on_kernel, threading.Event()
    order = []

    def run_noted(study, point):
        order.append(point.policy)
        started.set()
        return run_on_kernel(study, point)

    def record_until_then(study, config, sinks={}):
        ran = record(study, config, sinks)
        assert started.wait(100)
        return ran

    monkeypatch.setattr(limits, "jobs", lambda: 2)
    monkeypatch.setattr(sweep, "FIRST_PART", 20_000)
    monkeypatch.setattr(Survey, "run_program", record_until_then)
    monkeypatch.setattr(Survey, "run_on_kernel", run_noted)
    cli.dispatch("compare --json --frames 24 --policy nru,mru,lru --run hotcold 48 1500".split())
    assert order == ["mru", "nru"]
    for row in json.loads(capsys.readouterr().out)["results"]:
        assert pick(row, *COUNTS) == on_kernel("hotcold 48 1500", row["policy"], 24)


def test_a_small_swap_disk_sends_compare_to_the_kernel():
    job = "--frames", 32, "--policy", "lru", "--swap", "128K"
    [row] = json_of("compare", *job, "--run", "random", 50, 500)["results"]
    assert pick(row, *COUNTS) == pick(json_of("run", *job, "random", 50, 500), *COUNTS)


@pytest.mark.parametrize("flags", [[], ["--kernel"]], ids=str)
def test_a_run_of_opt_that_departed_is_no_optimum(flags):
    job = *flags, "--frames", 40, "--policy", "lru,opt", "--run", *words_of("habits phases 12")
    answer = json_of("compare", *job)
    lru, opt = answer["results"]
    assert opt["departed"] and answer["opt_faults"] is None
    assert lru["faults_over_opt"] is lru["ratio_to_opt"] is None
    assert any("not the optimum" in note and "departed" in note for note in answer["notes"])
    assert flags or "opt (not the optimum)" in output_of("compare", *job)


def test_a_curve_leaves_out_a_run_of_opt_that_departed(tmp_path):
    said = output_of("curve", "--frames", 40, "--policy", "opt", "--output", tmp_path / "empty.png",
                     "--run", *words_of("habits phases 12"))
    assert ["40"] in map(str.split, said.splitlines()) and (tmp_path / "empty.png").exists()


@pytest.mark.parametrize("policy, frames", [("wsclock", 1), ("wsclock", 3), ("car", 2), ("opt", 2)])
def test_details_that_make_no_sense_do_no_harm(tmp_path, policy, frames):
    """As in a trace that has been edited. Each starts well, so that the replay follows it."""
    config = settings.configure(policy, frames, assignments=["tau=0"] * (policy == "wsclock"))
    options = [f"{each.name}={each.value}" for each in config.policy.settings.values()
               if each.group == "policy"]
    header = ["faultline-trace 2", " ".join([
        f"policy {policy} frames={frames} ref-on-load={config.number('ref-on-load')}", *options])]
    rng = random.Random(1)
    for _ in range(40):
        lines = []
        for page in rng.choices(range(9), k=30):
            noise = [f"{rng.choice('lcohf')} {rng.randrange(4)}", "t", "t", "i"]
            lines += [f"a {page}", *rng.sample(noise, rng.randrange(3)), f"w {page}", "t", "t",
                      f"f {rng.randrange(9)}"]
        (tmp_path / "trace").write_text("\n".join([*header, *lines, "end 30"]))
        counts = engines.simulate(config, source.from_file(str(tmp_path / "trace"))).counts
        assert counts["references"] == 30 and counts["replacements"] < counts["faults"]


def test_a_trace_from_before_its_policy_gained_an_option_still_replays_exactly(record):
    counts, trace = record("hotcold 48 1500", policy="aging", frames=24)
    assert " bits=8 ties=0\n" in trace.read_text()
    trace.write_text(trace.read_text().replace(" ties=0", ""))
    assert_exact(replay(trace, "aging", 24), counts)
    assert replay(trace, "aging", 24, ["ties=lowest-frame"]).reading.caveats
