"""The later policies against models of their papers, and against what they were made for."""

import functools
import random

import pytest

import paper_policies as paper
from policy_support import count_faults, simulate

MODELS = {
    "arc": paper.Arc, "2q": paper.TwoQ, "lirs": paper.Lirs, "clock-pro": paper.ClockPro,
    "s3-fifo": paper.S3Fifo, "s3-fifo threshold=1": functools.partial(paper.S3Fifo, threshold=1),
    "active-inactive": paper.ActiveInactive,
    "active-inactive inactive-ratio=1": functools.partial(paper.ActiveInactive, ratio=1),
}


def mixture(seed, frames, length):
    """Busy pages that change, loops of about the size of memory, and scans of up to ten times."""
    draw, pages = random.Random(seed), []
    while len(pages) < length:
        first, kind = draw.randrange(2 * frames), draw.random()
        if kind < .6:
            pages += [first + int(draw.expovariate(1.5 / frames)) for _ in range(3 * frames)]
        elif kind < .85:
            pages += [*range(first, first + draw.randint(1, 2 * frames))] * 2
        else:
            scan = [*range(10 * frames, draw.randint(11 * frames, 21 * frames))]
            pages += scan + scan[:draw.randint(0, 3 * frames)]
    return list(map(str, pages))


def model_after(variant, frames, pages):
    model = MODELS[variant](frames)
    for page in pages:
        model.request(page)
    return model


def faults(variant, frames, text):
    policy, *options = variant.split()
    return count_faults(policy, frames, text, *options)


@pytest.mark.parametrize("variant", MODELS)
def test_the_victims_are_those_of_the_paper(variant):
    policy, *options = variant.split()
    for frames in 1, 2, 3, 4, 7, 10, 13, 21:
        pages = mixture(frames, frames, 900)
        expected = model_after(variant, frames, pages).victims
        assert simulate(policy, frames, " ".join(pages), *options).victims == expected, frames
        assert len(expected) > 100


@pytest.mark.parametrize("variant, frames", [("lirs", 300), ("clock-pro", 60), ("arc", 60)])
def test_shares_that_are_a_small_part_of_many_frames(variant, frames):
    pages = mixture(1, frames, 4000)
    expected = frames + len(model_after(variant, frames, pages).victims)
    assert faults(variant, frames, " ".join(pages)) == expected


@pytest.mark.parametrize("hot", [8, 32, 48])
def test_active_inactive_keeps_a_hot_set_through_a_long_scan(hot):
    text = f"(1..{hot}) x 2 1001..6000 1..{hot}"
    assert faults("active-inactive", 64, text) == hot + 5000
    assert faults("lru", 64, text) == 2 * hot + 5000


@pytest.mark.parametrize("old, new", [(48, 24), (48, 48), (32, 60), (60, 60)])
def test_active_inactive_lets_a_new_hot_set_displace_an_old_one(old, new):
    """The new set is larger than the inactive list, so only refaults can bring it in."""
    def after(rounds):
        text = f"(1..{old}) x 3 1001..1100 (101..{100 + new}) x {rounds}"
        return faults("active-inactive", 64, text)

    assert after(1) < after(2) <= after(6) == after(20)


@pytest.mark.parametrize("policy, again, new", [
    ("arc", "T2", "T1"), ("car", "T2", "T1"), ("2q", "Am", "A1in"), ("lirs", "LIR", "HIR"),
    ("s3-fifo", "M:0", "S:0"), ("clock-pro", "hot", "test"),
    ("active-inactive", "active", "inactive")])
def test_an_evicted_page_is_remembered_and_a_freed_one_is_not(policy, again, new):
    def note_on_return(pages, page, freed):
        lines = [*(f"r {each}" for each in pages), *[f"f {page}"] * freed, f"r {page}"]
        trace = "\n".join(["faultline-trace 1", *lines, f"end {len(pages) + 1}", ""])
        return {int(name, 0): state[3]
                for name, state in simulate(policy, 6, trace).final.items()}[page]

    pages = [1, 2, 1, 2, 1, 2, 3, 4, 5, 6, 7, 8]
    victim = int(simulate(policy, 6, " ".join(map(str, pages))).victims[-1])
    assert note_on_return(pages, victim, freed=False) == again
    assert note_on_return(pages, 8, freed=True) == new
