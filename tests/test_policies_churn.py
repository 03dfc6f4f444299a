"""Every policy in a pool that changes as a program's does: see tests/policies/churn.c."""

import functools

import pytest
from policy_support import LRUS, POLICIES
from support import ROOT, execute

COMPILER = ["cc", "-std=gnu11", "-g", f"-I{ROOT}", "-fsanitize=address,undefined",
            "-fno-sanitize-recover=all"]
SHARED = ["tests/policies/churn.c", "tools/sim/bits.c", "mm/pool.c", "mm/support/settings.c",
          "kernel/instruments/setting_words.c", "lib/bitmap.c", "lib/format.c",
          *ROOT.glob("mm/kit/*.c")]
SIZES = [1, 2, 5, 33]
# These include a policy, and check its own state at every step.
CHECKED = {path.stem.removeprefix("checked_").replace("_", "-"): path
           for path in sorted(ROOT.glob("tests/policies/checked_*.c"))}


@pytest.fixture(scope="module")
def churn(tmp_path_factory):
    folder = tmp_path_factory.mktemp("churn")

    def compile_in_folder(*words):
        done = execute(*COMPILER, *words, cwd=folder)
        assert done.returncode == 0, done.stderr

    compile_in_folder("-c", *(ROOT / source for source in SHARED))

    @functools.cache
    def program(policy):
        source = CHECKED.get(policy, ROOT / f"mm/policy/{policy}.c")
        compile_in_folder(source, *folder.glob("*.o"), "-o", policy)
        return folder / policy

    def run(policy, mode, frames, *settings):
        """The victims, and how many idle pages outlived the final stream."""
        done = execute(program(policy), mode, f"frames={frames}", *settings, timeout=60,
                       env={"ASAN_OPTIONS": "detect_leaks=0"})
        assert done.returncode == 0, done.stderr
        *victims, survivors = (int(line.split()[1]) for line in done.stdout.splitlines())
        return victims, survivors

    return run


@pytest.mark.parametrize("policy", POLICIES)
def test_a_policy_always_finds_a_victim(churn, policy):
    for frames in SIZES:
        victims, _ = churn(policy, "rough", frames, f"seed={frames}")
        assert len(victims) > 1000


@pytest.mark.parametrize("frames", SIZES)
def test_the_three_lrus_still_agree(churn, frames):
    stack, counter, matrix = (churn(policy, "rough", frames) for policy in LRUS)
    assert stack == counter == matrix


def test_the_matrix_works_in_a_pool_above_its_stated_limit(churn):
    assert churn("lru-matrix", "rough", 4200) == churn("lru", "rough", 4200)


@pytest.mark.parametrize("policy", ["second-chance", "clock", "two-hand-clock", "nbit-clock"])
def test_gaps_hide_no_page_from_the_hand(churn, policy):
    assert [churn(policy, "rough", 33, f"seed={seed}")[1] for seed in range(5)] == [0] * 5


@pytest.mark.parametrize("frames", SIZES)
@pytest.mark.parametrize("setting", ["ref-on-load=0", "ref-on-load=1"])
def test_car_keeps_the_invariants_of_its_paper(churn, frames, setting):
    victims, _ = churn("car", "steady", frames, setting)
    assert len(victims) > 1000


@pytest.mark.parametrize("policy", sorted(set(CHECKED) - {"car"}))
def test_a_later_policy_keeps_the_invariants_of_its_paper(churn, policy):
    assert all(len(churn(policy, "steady", frames)[0]) > 1000 for frames in SIZES)
