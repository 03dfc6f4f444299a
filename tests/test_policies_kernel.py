"""The kernel's MMU and the simulator tell the same story, for our policies and for a new one."""

import json
import re

import pytest
from course import bench
from launcher.options import settings, source
from launcher.runs import engines
from policy_support import POLICIES, random_string
from support import ROOT, faultline, json_of

# Short windows and narrow counters, so that the rarer branches of a rule are taken.
OPTIONS = {"working-set": ["tau=1"], "wsclock": ["tau=1", "max-writes=2"], "aging": ["bits=3"],
           "nbit-clock": ["bits=3", "shift=2"], "two-hand-clock": ["spread=1"]}


def story(result):
    """Each step with its victim, reason and writes, and then every R, M, value and the hand."""
    states = result.explain("--states")["states"]
    return [{key: value for key, value in step.items() if key not in ("entries", "walk")}
            for step in [*states["steps"], states["final"]]]


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("frames, ref_on_load", [(3, 1), (8, 0)])
def test_kernel_and_simulator_agree(policy, frames, ref_on_load):
    string = source.from_text(random_string(f"{policy} {frames}", pages=3 * frames, length=300))
    config = settings.configure(policy, frames, seed=frames, assignments=[
        f"ref-on-load={ref_on_load}", *OPTIONS.get(policy, [])])
    kernel = engines.replay(config, string, engines.Steps.ALL, timeout=120)
    simulator = engines.simulate(config, string, engines.Steps.ALL)
    assert story(kernel) == story(simulator)
    assert simulator.counts.items() <= kernel.counts.items()
    assert kernel.counts["replacements"] > 20 and kernel.counts["page_outs"] > 10


def test_the_manuals_new_policy_needs_only_its_file(tree):
    bench.lend_build(tree)
    code = re.search(r"```c\n(.*?)```", (ROOT / "docs/policies.md").read_text(), re.DOTALL)[1]
    (tree / "mm/policy/clean-first.c").write_text(code)
    for command in "sim", "refs":
        result = json_of(command, "--policy", "clean-first", "--steps", "1w 2 3 4 5", root=tree)
        assert [step["victim"] for step in result["steps"]] == [None, None, None, "2", "3"]


def test_a_copy_of_clock_can_add_an_option_and_a_tick(tree):
    bench.lend_build(tree)
    code = (ROOT / "mm/policy/clock.c").read_text().replace("const struct policy policy = {", """
static uint32_t say;
static void on_tick(struct pool *pool) { printf("tick %u\\n", (unsigned)say); }
const struct policy policy = {.options = {{"say", &say, 0, 9, "a number"}}, .on_tick = on_tick,""")
    (tree / "mm/policy/mine.c").write_text(code)
    for command in "sim", "refs":
        for clears, victim in (0, "1"), (1, "2"):
            done = faultline(command, "--policy", "mine", "--frames", 2, "--set", "say=7", "--set",
                             f"clear-on-tick={clears}", "--json", "--steps", "1 2 | 1 3", root=tree)
            assert "tick 7" in done.stderr and "warning" not in done.stderr
            assert json.loads(done.stdout)["steps"][-1]["victim"] == victim
