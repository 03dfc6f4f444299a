"""What the policies' tests share: random strings, and running a simulator without the launcher."""

import random
from dataclasses import dataclass, field

from hypothesis import strategies as st
from launcher.options import policies
from support import built, execute

POLICIES = policies.names()
LRUS = ["lru", "lru-counter", "lru-matrix"]


@dataclass
class Run:
    victims: list = field(default_factory=list)
    reasons: list = field(default_factory=list)
    held: list = field(default_factory=list)  # the pages in memory after each step, by frame
    final: dict = field(default_factory=dict)  # page: (R, M, value, note)
    counts: dict = field(default_factory=dict)
    hand: int = None

    @property
    def faults(self):
        return self.counts["faults"]


def simulator(policy):
    return built(policies.simulator_target(policy))


def simulate(policy, frames, text, *settings):
    """Runs a string or a trace, with no ticks but those that it marks."""
    done = execute(simulator(policy), f"frames={frames}", "steps=1", *settings,
                   "--tick", "0", "--file", "-", input=text, timeout=30)
    assert done.returncode == 0, done.stderr
    lines = [line.split("\t") for line in done.stdout.splitlines()]
    names = {line[1]: line[2] for line in lines if line[0] == "name"}
    run = Run()
    for keyword, *fields in lines:
        if keyword == "victim":
            run.victims.append(names[fields[0]])
            run.reasons.append(fields[4])
        elif keyword in ("start", "step", "tick", "free", "final"):
            run.held.append([])
            run.final = {}
        elif keyword == "frame":
            run.held[-1].append(names[fields[1]])
            run.final[names[fields[1]]] = (*map(int, fields[2:5]), fields[5])
        elif keyword == "hand":
            run.hand = int(fields[0])
        elif keyword == "count":
            run.counts[fields[0]] = int(fields[1])
    return run


def count_faults(policy, frames, text, *settings):
    """Without the steps, which are long in many frames."""
    done = execute(simulator(policy), f"frames={frames}", *settings, "--file", "-", input=text)
    assert done.returncode == 0, done.stderr
    return int(done.stdout.partition("count\tfaults\t")[2].split()[0])


def random_string(seed, pages, length):
    """Writes, ticks, and a locality that drifts, so that pages grow old and come back."""
    draw = random.Random(seed)
    words = []
    for index in range(length):
        page = (index // 20 + int(draw.expovariate(4 / pages))) % pages
        words.append(f"{page}{draw.choice(['', '', 'w'])}{draw.choice(['', '', '', ' |'])}")
    return " ".join(words)


def pages_in(text):
    return [word.rstrip("w") for word in text.split() if word != "|"]


# Short strings shrink well; long ones reach the states that take many faults to set up.
WORDS = [f"{page}{mark}" for page in range(8) for mark in ("", "w", " |")]
STRINGS = st.one_of(
    st.lists(st.sampled_from(WORDS), min_size=1, max_size=40).map(" ".join),
    st.builds(random_string, st.integers(0, 999), st.integers(6, 24), st.just(150)))
FRAMES = st.integers(1, 9)
