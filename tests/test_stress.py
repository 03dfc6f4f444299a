"""Random work against a model, with the checker on. `make stress` runs the long forms."""

import os
import zlib

import pytest

from guest import succeed
from launcher.options import policies
from support import built, execute

LONG = bool(os.environ.get("FAULTLINE_LONG_TESTS"))
OPERATIONS = 400

SWITCHES = {
    "local": ["scope=local"],
    "proportional": ["scope=local", "allocation=proportional"],
    "pff": ["scope=local", "allocation=pff"],
    "working-set": ["scope=local", "allocation=working-set"],
    "page-daemon": ["low-water=2", "high-water=4"],
    "clock-daemon": ["scan-rate=3"],
    "cluster": ["cluster=4"],
    "read-ahead": ["read-ahead=4"],
    "zero-ahead": ["zero-ahead=4"],
    "load-control": ["load-control=1"],
    "prepage": ["load-control=1", "prepage=1", "turn=20"],
    "soft-bits": ["soft-bits=1"],
    "ref-on-load": ["ref-on-load=0"],
}
EVERY_SWITCH = [word for words in SWITCHES.values() for word in words]


def on_linux(seed, operations, *words):
    done = execute("qemu-i386", built("build/user/stress"), seed, operations, *words, text=False)
    assert done.returncode == 0
    return done.stdout


def seed_for(options):
    """So that each test does other work."""
    return zlib.crc32(repr(options).encode()) % 10**6


def stress(operations=OPERATIONS, **options):
    seed = seed_for(options)
    run = succeed(f"stress {seed} {operations}", seed=seed, **options)
    assert run.stdout == on_linux(seed, operations)
    assert run.counts["page_outs"] > 100 and run.counts["cow_copies"] > 0
    assert run.counts["frames_in_use"] == run.counts["slots_in_use"] == 0
    return run


@pytest.mark.parametrize("policy", [name for name in policies.names() if name != "opt"])
def test_each_policy(policy):
    stress(policy=policy)


@pytest.mark.parametrize("switch", SWITCHES)
def test_each_switch(switch):
    stress(sets=SWITCHES[switch])


@pytest.mark.parametrize("policy, frames", [("clock", 16), ("lru", 48), ("wsclock", 48),
                                            ("car", 16)])
def test_every_switch_at_once(policy, frames):
    stress(policy=policy, frames=frames, sets=EVERY_SWITCH)


@pytest.mark.parametrize("frames, realtime", [(8, False), (8, True), (16, True), (64, False)])
def test_tuned(frames, realtime):
    stress(frames=frames, tuned=True, realtime=realtime)


@pytest.mark.parametrize("options", [
    {}, {"policy": "lru", "frames": 24}, {"tuned": True, "realtime": True, "frames": 32},
    {"policy": "wsclock", "sets": EVERY_SWITCH, "frames": 32},
], ids=["plain", "lru", "tuned", "all"])
def test_with_files_and_handlers(options):
    words = seed_for(options), OPERATIONS, "shared"
    run = succeed(["stress", *words], **options)
    assert run.stdout == on_linux(*words) and run.counts["shared_page_ins"] > 20


@pytest.mark.parametrize("options", [{}, {"policy": "wsclock", "sets": EVERY_SWITCH}],
                         ids=["plain", "all"])
def test_random_system_calls(options):
    calls = 100_000 if LONG else 5000
    run = succeed(["syscall-fuzz", seed_for(options), calls], frames=32, **options)
    assert f"{calls} calls".encode() in run.stdout


@pytest.mark.skipif(not LONG, reason="`make stress` runs it")
def test_a_million_faults():
    assert stress(operations=500_000).counts["faults"] >= 1_000_000
