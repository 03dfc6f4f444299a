"""Pinning QEMU's threads. The host's real load is no use to a test, so these make one up."""

import os
import random
import subprocess
import sys

import pytest

from launcher.host import cores
from support import ROOT, children_of, refusal_of

ALLOWED = sorted(os.sched_getaffinity(0))
needs_two_cores = pytest.mark.skipif(len(ALLOWED) < 2, reason="there is only one core")
ALONE = {core: str(core) for core in range(4)}
PAIRED = {0: "0,2", 1: "1,3", 2: "0,2", 3: "1,3"}


@pytest.mark.parametrize("use, families, allowed, better", [
    ([0, 0, 0, 0], ALONE, 4, []),
    ([.1, 0, 0, 0], ALONE, 4, []),
    ([.5, 0, 1, .05], ALONE, 4, [1, 3]),
    ([.5, 1, 1, 1], ALONE, 4, []),
    ([.5, 1, 0, 0], ALONE, 2, []),
    ([.9, .5, 0, 1], ALONE, 4, [2]),
    ([0, 0, 1, 0], PAIRED, 4, [1, 3]),
    ([0, 1, 1, 0], PAIRED, 4, []),
])
def test_where_a_run_on_core_0_would_go(use, families, allowed, better):
    assert cores.better_cores(0, set(range(allowed)), dict(enumerate(use)), families) == better


class Host:
    """Some cores, each shared evenly by the runs that are on it."""

    def __init__(self, monkeypatch, count):
        self.runs, self.own = [], {}
        self.total, self.idle = dict.fromkeys(range(count), 0), dict.fromkeys(range(count), 0)
        monkeypatch.setattr(cores, "take_sample", lambda pid: cores.Sample(
            dict(self.total), dict(self.idle), self.own.setdefault(pid, 0)))
        monkeypatch.setattr(cores, "family_of", str)
        monkeypatch.setattr(cores, "random", random.Random(1))
        monkeypatch.setattr(cores.Pin, "seconds_left", lambda pin: 0)
        monkeypatch.setattr(cores.Pin, "move_to", lambda pin, core: setattr(pin, "core", core))
        monkeypatch.setattr(os, "sched_getaffinity", lambda pid: set(range(count)))

    def busy_cores_after(self, looks):
        for _ in range(looks):
            for core in self.total:
                here = [run for run in self.runs if run.core == core]
                self.total[core] += 840
                self.idle[core] += 0 if here else 840
                for run in here:
                    self.own[run.pid] += 840 // len(here)
            for run in self.runs:
                run.look()
        return len({run.core for run in self.runs})


@pytest.mark.parametrize("runs, count", [(2, 2), (8, 2), (3, 4), (8, 8), (30, 64)])
def test_runs_that_start_on_one_core_spread_and_then_stay(monkeypatch, runs, count):
    host = Host(monkeypatch, count)
    host.runs = [cores.Pin(pid, 0) for pid in range(runs)]
    assert host.busy_cores_after(40) == min(runs, count)
    places = [run.core for run in host.runs]
    host.busy_cores_after(20)
    assert [run.core for run in host.runs] == places


def test_a_core_that_falls_idle_is_taken(monkeypatch):
    host = Host(monkeypatch, 2)
    host.runs = [cores.Pin(pid, pid // 2) for pid in range(3)]
    assert host.busy_cores_after(5) == 2
    del host.runs[2]
    assert host.busy_cores_after(20) == 2


@pytest.fixture
def child():
    script = "import threading as t; t.Thread(target=input).start(); print(flush=True)"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        yield process
        process.kill()


def affinities(pid):
    return [os.sched_getaffinity(int(thread)) for thread in os.listdir(f"/proc/{pid}/task")]


@needs_two_cores
def test_every_thread_moves(child):
    pin = cores.pin(child.pid)
    for core in ALLOWED[:2]:
        pin.move_to(core)
        assert affinities(child.pid) == [{core}] * 2
    child.kill()
    child.wait()
    pin.next_look = 0
    pin.look()  # which must not mind


@needs_two_cores
def test_a_host_that_hides_its_load_is_left_alone(child, tmp_path, monkeypatch):
    (tmp_path / str(child.pid)).symlink_to(f"/proc/{child.pid}")
    monkeypatch.setattr(cores, "PROC", tmp_path)
    assert not cores.pin(child.pid)
    (tmp_path / "stat").write_text("".join(f"cpu{core}{' 0' * 10}\n" for core in ["", *ALLOWED]))
    assert not cores.pin(child.pid)
    assert affinities(child.pid) == [set(ALLOWED)] * 2


@needs_two_cores
@pytest.mark.parametrize("word, is_pinned", [("", True), ("0", False), (" Off ", False)])
def test_a_run(word, is_pinned):
    with subprocess.Popen([ROOT / "tools/faultline", "run", "sh"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, env={**os.environ, "FAULTLINE_PIN": word}) as run:
        run.stdout.read(1)  # of the shell's prompt
        [qemu] = map(int, children_of(run.pid))
        threads = affinities(qemu)
        schedulers = {os.sched_getscheduler(int(each)) for each in os.listdir(f"/proc/{qemu}/task")}
        run.communicate()
    assert len(threads) > 1 and threads == [threads[0]] * len(threads)
    assert (len(threads[0]) == 1, schedulers == {os.SCHED_BATCH}) == (is_pinned, is_pinned)


def test_a_word_that_means_neither():
    assert "FAULTLINE_PIN must be 0 or 1" in refusal_of("run", "hello",
                                                        env={**os.environ, "FAULTLINE_PIN": "2"})
