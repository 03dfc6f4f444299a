"""The labs' questions: none gives its command away or depends on the compiler, and each formula
gives what the kernel, the simulator or a plain count gives."""

import re

import pytest

from course import answers, formula, labs
from guest import succeed
from support import built, json_of

SEEDS = [1, 2041]


def asked(number, seed):
    """The lab's numbers, and its answers that are formulas."""
    lab = labs.find(str(number))
    return ({name: int(text) for name, text in lab.drawn(seed).items() if text.isdecimal()},
            {each.name: formula.work_out(each.fields["answer"])
             for each in lab.items("question", seed) if not each.command})


def on_string(command, policy, frames, words, *flags):
    return json_of(command, "--policy", policy, "--frames", frames, *flags, "--file", "-",
                   input=" ".join(map(str, words)))


def counts_of(*words):
    return succeed([built("build/linux/questions"), *words], frames=4096, check=False).counts


@pytest.mark.parametrize("number", range(1, 11))
def test_no_question_shows_a_command_or_counts_a_programs_faults(number):
    lab = labs.find(str(number))
    now, then = (lab._replace(released=each).items("question", 1) for each in (False, True))
    sheet = answers.blank_sheet(lab, 1)
    strings = re.findall(r'"(.*)"', "\n".join(each.command for each in now))
    assert "faultline" not in sheet and all(string in sheet for string in strings)  # on one line
    assert not [each.name for each in now if each.command.startswith("run ")]
    assert sum(each.points for each in now) == sum(each.points for each in then)


@pytest.mark.parametrize("seed", SEEDS)
def test_loops(seed):
    n, right = asked(1, seed)
    loop = list(range(n["length"])) * n["rounds"]
    for policy in "lru", "opt":
        faults = on_string("sim", policy, n["length"] - 1, loop)["faults"]
        assert faults == right[f"loop-under-{policy}"]
    references = right["references-per-fault"]
    assert (8e6 + 200 * (references - 1)) / references == pytest.approx(n["slowest"], abs=0.01)

    n, right = asked(6, seed)
    rounds = [page for turn in range(1, n["rounds"] + 1)
              for page in [*range(n["busy"])] * 2 + [*range(1000 * turn, 1000 * turn + n["scan"])]]
    assert on_string("sim", "lru", 64, rounds)["faults"] == right["rounds-under-lru"]
    assert on_string("sim", "opt", 64, rounds)["faults"] == right["rounds-at-best"]


@pytest.mark.parametrize("seed", SEEDS)
def test_clock_and_aging(seed):
    n, right = asked(2, seed)
    pages = n["frames"] + n["scanned"]
    resident = on_string("sim", "clock", n["frames"], range(pages))["resident"]
    assert pages - sum(each["r"] for each in resident) == right["bits-cleared"]  # each had R once

    def counter(more):
        words = ["1", "|"] * n["used"] + ["|"] * (n["idle"] + more)
        return on_string("sim", "aging", 1, words, "--set", "bits=16")["resident"][0]["value"]

    assert counter(0) == right["counter-value"]
    assert (counter(right["ticks-to-forget"] - 1), counter(right["ticks-to-forget"])) == (1, 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_pager(seed):
    n, right = asked(3, seed)
    first = [f"{page}{'w' * (page < n['written'])}" for page in range(n["touched"])]
    seen = on_string("refs", "fifo", 16, first + [*range(n["touched"])] * n["passes"])
    assert right == {"pages-written": seen["page_outs"], "pages-read": seen["page_ins"],
                     "pages-zeroed": seen["zero_fills"]}


@pytest.mark.parametrize("seed", SEEDS)
def test_forks_and_files(seed):
    n, right = asked(4, seed)
    own, first, both = (counts_of("forks", n["owned"], n["children"], *writes)["cow_copies"]
                        for writes in [(0, 0, 0), (n["few"], n["more"], 0),
                                       (n["few"], n["more"], n["owned"])])
    assert right == {"first-copies": first - own, "later-copies": both - first}

    n, right = asked(8, seed)
    own = counts_of("maps", n["length"], 0, 0, 0, 0)
    copied = counts_of("maps", n["length"], n["sharers"], n["copiers"], n["changed"], 0)
    synced = counts_of("maps", n["length"], 2, 1, n["length"], n["synced"])
    assert right == {"frames-used": n["length"] + copied["cow_copies"] - own["cow_copies"],
                     "pages-synced": synced["page_outs"] - own["page_outs"]}


@pytest.mark.parametrize("seed", range(20))
def test_plain_counts(seed):
    n, right = asked(5, seed)
    ticks = [{*range(n["steady"]), *((tick, i) for i in range(n["fresh"]))} for tick in range(100)]
    assert len(set().union(*ticks[-n["window"]:])) == right["set-size"]
    waiting = [place for place in range(1, n["jobs"] + 1) if place * n["need"] > n["frames"]]
    assert 0 < len(waiting) == right["jobs-suspended"] == right["ticks-suspended"] / n["turn"]

    n, right = asked(7, seed)
    addresses = range(n["first-mib"] << 20, n["first-mib"] + n["mib"] << 20, 4096)
    assert len({address >> 22 for address in addresses}) == right["tables-needed"]
    assert n["table"] << 12 | (n["page"] & 0x3ff) << 2 == right["entry-address"]

    n, right = asked(10, seed)
    kept = [4 * n["small"]] * right["most-pages"]
    assert 48 < len(kept) and 0 <= 65536 - sum(kept) < kept[0]
    assert (65536 - sum(kept[1::2])) // (4 * n["large"]) == right["pages-after-moving"]


@pytest.mark.parametrize("text, said", [
    ("7 / 2", "only whole numbers"), ("(1 + 2", "only whole numbers"), ("3 4", "only whole"),
    ("1 // 0", "divides by 0"), ("2 - 3", "comes to -1"), ("9 ** 9 ** 9", "a power must be"),
    ("(9 ** 30) ** 30", "too large"), ("+".join("1" * 5000), "only whole numbers"),
], ids=lambda text: text[:20])
def test_a_bad_formula_is_refused(text, said):
    with pytest.raises(ValueError, match=said):
        formula.work_out(text)
