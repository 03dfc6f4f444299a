"""Seeing references: the short way through a soft fault, and watch=N."""

import pytest

from guest import pick, succeed, words_of
from launcher import cli
from launcher.guest import machine
from support import faultline, json_of, output_of, refusal_of

COUNTS = "faults", "page_outs"
HOT_COLD = ["hotcold", 64, 1500]


@pytest.mark.parametrize("command, policy, sets", [
    ("habits matrix 20", "lru", []),
    ("habits matrix 20", "lfu", ["soft-bits=1", "tick-ms=1000000"]),
    ("habits matrix 20", "lru", ["watch=4"]),
    ("grow", "mru", ["ref-on-load=0"]),
    ("habits lock 4", "lru", []),
    ("stress 3 150", "lru", []),
    ("stress 4 60 shared", "lru", ["watch=3"]),
])
def test_the_short_way_changes_no_count(command, policy, sets):
    """Any mechanism sends every fault the long way. This one clears R, which these ignore."""
    short, long = (succeed(words_of(command), policy=policy, frames=16, sets=[*sets, *more])
                   for more in ([], ["scan-rate=1"]))
    assert short.counts == long.counts and short.counts["soft_faults"] > 100


@pytest.mark.parametrize("command, fewer", [("habits matrix 60", 100), ("sort 40", 100),
                                            ("hotcold 64 3000", 3)])
def test_far_fewer_soft_faults_and_nearly_the_same_faults(command, fewer):
    exact, watched = (succeed(words_of(command), policy="lru", frames=32, check=False,
                              sets=[f"watch={watch}"]).counts for watch in (0, 16))
    assert watched["soft_faults"] * fewer < exact["soft_faults"]
    assert watched["faults"] == pytest.approx(exact["faults"], rel=0.03)
    assert exact["replacements"] > 0


@pytest.mark.parametrize("pages, takes_soft_faults", [(12, False), (17, True)])
def test_that_many_pages_stay_present(pages, takes_soft_faults):
    run = succeed(["sequential", pages, 50], policy="lru", frames=32, sets=["watch=16"])
    assert (run.counts["soft_faults"] > 49 * pages) == takes_soft_faults
    assert takes_soft_faults or run.counts["soft_faults"] < 20


def test_a_local_pool_watches_half_of_its_own():
    shared, local = (succeed("copies 3 sequential 16 600", policy="lru", frames=96,
                             sets=["watch=48", f"scope={scope}"]).counts["soft_faults"]
                     for scope in ("global", "local"))
    assert shared < 200 and local > 16 * 600


@pytest.mark.parametrize("policy", ["lru", "mru"])
@pytest.mark.parametrize("watch", [1, 4])
def test_an_instruction_may_need_more_pages_than_that(policy, watch):
    for case in "six_pages", "six_pages_parallel":
        succeed(["paging", case], policy=policy, frames=8, sets=[f"watch={watch}"])


@pytest.mark.parametrize("command, sets", [
    ("hotcold 40 1000", ["watch=1"]), ("hotcold 40 1000", ["watch=6"]), ("grow", ["watch=6"]),
    ("habits churn 20", ["watch=5", "load-control=1", "tick-ms=1"]),
    ("habits matrix 30", ["watch=6", "ref-on-load=0"]),
])
def test_the_future_of_opt_comes_true(command, sets):
    best, lru = (succeed(words_of(command), policy=policy, frames=12, sets=sets).counts
                 for policy in ("opt", "lru"))
    assert not best["departed"] and best["faults"] < lru["faults"]


@pytest.mark.parametrize("policy, frames, watch", [("lru", 16, 8), ("opt", 16, 8), ("clock", 16, 8),
                                                   ("aging", 16, 4), ("lru", 200, 100)])
def test_a_trace_records_it_and_still_replays_its_own_run(tmp_path, policy, frames, watch):
    trace, flags = tmp_path / "trace", ["--policy", policy, "--frames", frames]
    run = json_of("run", *flags, "--set", f"watch={watch}", "--trace", trace, "hotcold",
                  3 * frames, 2000)
    again = json_of("sim", *flags, "--file", trace)
    assert f"\nwatch {watch}\n" in trace.read_text()
    assert pick(again, *COUNTS) == pick(run, *COUNTS)
    [note] = again["notes"]
    assert again["approximate"] and f"approximate: with watch={watch}" in note
    assert run["approximate"] == (policy in ("lru", "opt"))
    assert "approximate" in output_of("compare", "--policy", "fifo", "--file", trace)


@pytest.mark.parametrize("words, said", [
    (["--policy", "lru", "--set", "watch=8"], "the counts are approximate"),
    (["--set", "watch=8", "--trace", "/dev/null"], "exact, but the trace is approximate"),
    (["--set", "watch=8"], "watch=8 changed nothing"),
])
def test_run_says_what_it_did(words, said):
    assert said in faultline("run", *words, "hello").stderr
    assert "watch" not in faultline("run", *words, "--set", "watch=0", "hello").stderr


@pytest.mark.parametrize("engine", [[], ["--kernel"]])
def test_compare(engine):
    words = ["--policy", "lru,clock,nru", "--frames", 32, *engine]
    exact, watched = (json_of("compare", *words, *more, "--run", *HOT_COLD)
                      for more in ([], ["--set", "watch=16"]))
    assert watched["approximate"] and "approximate" in watched["notes"][-1]
    assert not exact["approximate"]
    assert [each["faults"] for each in watched["results"]] == pytest.approx(
        [each["faults"] for each in exact["results"]], rel=0.03)


@pytest.mark.parametrize("flags, sizes", [(["--frames", "8-40:8"], [24, 32, 40]),
                                          (["--frames", "1,20", "--kernel"], [20]),
                                          ([], [20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 67])])
def test_curve_leaves_out_the_sizes_that_are_too_small(flags, sizes):
    answer = json_of("curve", "--policy", "lru", "--set", "watch=10", *flags, "--run", *HOT_COLD)
    assert [each["frames"] for each in answer["results"]][:10] == sizes[:10]
    assert "below 20 frames are left out" in answer["notes"][0] and answer["approximate"]


@pytest.mark.parametrize("words, said", [
    (["run", "--frames", 33, "--set", "watch=17", "hello"], "lower it to 16"),
    (["compare", "--frames", 6, "--set", "watch=4", "--run", "hello"], "half of the 6 frames"),
    (["curve", "--frames", "8-16", "--set", "watch=9", "--run", "hello"], "half of the 16 frames"),
    (["curve", "--set", "watch=many", "--run", "hello"], "must be a whole number"),
    (["run", "--set", "watch=4", "--set", "soft-bits=1", "hello"], "accessed bits"),
    (["compare", "--set", "watch=4", "--set", "soft-bits=1", "--run", "hello"], "accessed bits"),
    (["sim", "--set", "watch=1", "1 2 3"], "applies to programs"),
    (["compare", "--set", "watch=1", "1 2 3"], "applies to programs"),
])
def test_refusals(words, said):
    assert said in refusal_of(*words)


def test_the_short_way_for_a_program_that_locks_its_new_pages():
    """With the checker on, a fault knows more than it otherwise would."""
    plain, checked = (succeed(words_of("habits future 4"), policy="lru", frames=64, check=check)
                      for check in (False, True))
    assert plain.counts == checked.counts and plain.counts["soft_faults"] > 150


@pytest.mark.parametrize("words, most", [
    ("curve --frames 12,64", 6), ("curve --frames 1-64", 0),
    ("compare --frames 6", 3), ("compare --frames 64", 32),
])
def test_the_watch_that_progress_may_suggest_suits_every_size(monkeypatch, words, most):
    offered = []

    def stop_at_the_boot(boot, *_):
        offered.append(boot.most_watch)
        raise machine.Abandoned

    monkeypatch.setattr(machine, "run", stop_at_the_boot)
    with pytest.raises(machine.Abandoned):
        cli.dispatch([*words.split(), "--policy", "lru", "--run", "hello"])
    assert offered == [most]
