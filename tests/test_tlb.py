"""The modelled TLB, for strings and for programs; and larger pages for programs."""

import random

import pytest

from launcher.options import policies
from support import json_of, output_of, refusal_of

OWN_KEYS = {"soft_faults", "eat_ns", "tlb_entries", "tlb_ways", "tlb_hits", "tlb_misses",
            "tlb_misses_per_1000", "tlb_hit"}


def outcomes(answer):
    return "".join("H" if step["tlb_hit"] else "M" for step in answer["steps"])


def without_tlb(value):
    if isinstance(value, dict):
        return {key: without_tlb(each) for key, each in value.items() if key not in OWN_KEYS}
    return [without_tlb(each) for each in value] if isinstance(value, list) else value


def drawn(seed, length=120, pages=14):
    dice = random.Random(seed)
    numbers = [min(dice.randrange(pages), dice.randrange(pages)) for _ in range(length)]
    return " ".join(f"{number}{'w' * (dice.random() < .3)}" for number in numbers)


def by_the_rules(steps, entries, ways, replace):
    """Each set is a list, with the next to go first."""
    sets, found = [[] for _ in range(entries // ways)], ""
    for step in steps:
        page = int(step["page"])
        own = sets[page % len(sets)]
        hit = page in own
        for each in sets:
            each[:] = [other for other in each if str(other) != step["victim"]]
        if hit and replace == "lru":
            own.remove(page)
        if page not in own:
            own[:] = [*own, page][-ways:]
        found += "H" if hit else "M"
    return found


@pytest.mark.parametrize("seed", range(12))
def test_the_simulator_follows_the_rules(seed):
    dice = random.Random(seed)
    ways, sets = dice.choice([1, 2, 3, 4]), dice.choice([1, 2, 3, 4])
    replace = dice.choice(["lru", "fifo"])
    answer = json_of("sim", "--steps", "--frames", dice.randint(2, 12), "--tlb",
                     f"{ways * sets}:{ways}", "--set", f"tlb-replace={replace}", drawn(seed))
    assert outcomes(answer) == by_the_rules(answer["steps"], ways * sets, ways, replace)
    assert (answer["tlb_hits"], answer["tlb_misses"]) == tuple(map(outcomes(answer).count, "HM"))


SEVERAL = "pid,page\n" + "".join(f"{pid},{page}\n" for pid, page in
                                 zip("aaabbaabbbaa", [1, 2, 1, 1, 1, 2, 2, 1, 3, 1, 1, 2]))


@pytest.mark.parametrize("words", [
    ["--policy", "clock", "--frames", 6, "--tlb", "6:2", drawn(1)],
    ["--policy", "opt", "--frames", 5, "--tlb", 3, "--set", "tlb-replace=fifo", drawn(2)],
    ["--policy", "lru", "--frames", 9, "--tlb", "4:2", "--set", "tlb-replace=random", drawn(3)],
    ["--policy", "fifo", "--start", "9 4 7w 2", "--start-tlb", "7 9", "--tlb", 3,
     f"9 7 {drawn(4)}"],
    ["--window", 5, "--tlb", 3, drawn(5)],
    ["--frames", 3, "--tlb", 2, "a b a c d a b b"],
    ["--frames", 8, "--tlb", 4, SEVERAL],
    ["--frames", 8, "--tlb", 4, "--set", "tlb-tags=1", SEVERAL],
], ids=lambda words: " ".join(map(str, words[:-1])))
def test_kernel_and_simulator_agree_and_nothing_else_changes(words):
    kernel, simulated = (json_of(engine, "--steps", *words) for engine in ("refs", "sim"))
    assert kernel["steps"] == simulated["steps"] and set(outcomes(kernel)) == {"H", "M"}
    assert all(kernel[key] == simulated[key] for key in ("tlb_misses", "eat_ns"))
    left_out = {place + each for place, word in enumerate(words) if "tlb" in str(word)
                for each in (0, 1) if str(word).startswith("--")}
    plain = json_of("refs", "--steps", *(word for place, word in enumerate(words)
                                         if place not in left_out))
    assert without_tlb({**kernel, "notes": []}) == without_tlb({**plain, "notes": []})


def test_no_policy_can_tell_that_there_is_one():
    plain, modelled = (json_of("compare", "--frames", 5, *flags, drawn(6))["results"]
                       for flags in ([], ["--tlb", "4:2", "--set", "tlb-replace=random"]))
    assert len(plain) == len(policies.names())
    for one, other in zip(plain, modelled):
        assert without_tlb({**one, "settings": 0}) == without_tlb({**other, "settings": 0})


@pytest.mark.parametrize("entries", [1, 2, 5, 8])
def test_one_set_misses_as_lru_faults(entries):
    string = drawn(entries, 400)
    assert json_of("sim", "--frames", 100, "--tlb", entries, string)["tlb_misses"] == json_of(
        "sim", "--policy", "lru", "--frames", entries, string)["faults"]


def test_a_change_of_process_empties_it_unless_it_has_tags():
    plain, tagged = (json_of("sim", "--steps", "--frames", 8, "--tlb", 8, "--set",
                             f"tlb-tags={tags}", SEVERAL) for tags in (0, 1))
    assert (outcomes(plain), outcomes(tagged)) == ("MMHMHMHMMHMM", "MMHMHHHHMHHH")


def test_access_time_counts_the_look_up_and_the_walk():
    answer = json_of("sim", "--start", "1 2 3", "--tlb", 2, "--set", "tlb-ns=20", "--set",
                     "memory-ns=100", "--set", "walk-levels=4", "1 1 2 1 3")
    assert answer["eat_ns"] == 20 + 100 + 3 * 4 * 100 / 5


def test_the_table_shows_it_and_says_why_an_entry_went():
    text = " ".join(output_of("sim", "--policy", "fifo", "--frames", 3, "--tlb", 2, "--explain",
                              "1 2 1 3 1 4").split())
    for wanted in ("TLB 0 │ 1 1 1 1 1 4 TLB 1 │ · 2 2 3 3 3", "TLB │ M M H M H M",
                   "Step 4: in the TLB, page 3 took the entry of page 2, which was used least",
                   "Page 1 left memory, so it lost its entry in the TLB. 4 faults",
                   "TLB (a model, with 2 entries): 2 hits and 4 misses"):
        assert wanted in text


@pytest.mark.parametrize("words, message", [
    (["sim", "--tlb", "10:4", "1"], "a multiple of the ways, not '10:4'"),
    (["sim", "--tlb", "0", "1"], "from 1 to 4096 entries"),
    (["sim", "--tlb", "", "1"], "from 1 to 4096 entries"),
    (["run", "--tlb", "4097", "hello"], "from 1 to 4096 entries"),
    (["sim", "--tlb", "4:2", "a b"], "Page a has only a name"),
    (["sim", "--set", "tlb=4", "1"], "use --tlb"),
    (["sim", "--tlb", "4", "--set", "tlb-time=1", "1"], "applies to programs"),
    (["run", "--tlb", "4", "--set", "tlb-time=1", "--realtime", "hello"], "the virtual clock"),
    (["curve", "--tlb", "2-16:4", "1"], "not '2:4'"),
    (["curve", "--tlb", "16-2", "1"], "rising"),
    (["curve", "--tlb", "2-16", "--frames", "1-4", "1"], "cannot both vary"),
    (["compare", "--page-size", "6K", "--run", "hello"], "4K times a power of two"),
    (["compare", "--kernel", "--page-size", "8K", "--run", "hello"], "without --kernel"),
])
def test_a_mistake_is_named(words, message):
    assert message in refusal_of(*words)


def test_an_option_with_no_tlb_gets_a_note():
    assert json_of("sim", "--set", "tlb-ns=5", "1")["notes"] == [
        "--set tlb-ns changes nothing without --tlb"]


# ---- Programs ----

@pytest.mark.parametrize("flags, program", [
    ("--frames 24", "sort 32"),
    ("--frames 24 --policy aging", "hotcold 64 2000"),
    ("--frames 48 --tuned", "sequential 96 3"),
    ("--frames 48 --set load-control=1 --set turn=20", "copies 3 worker 24 20"),
    ("--frames 10 --policy nfu --tuned", "sort 24"),
    ("--frames 10 --tuned --set tick-ms=1", "mapfile private 20 2"),
    ("--frames 10 --policy nru --set low-water=2 --set soft-bits=1", "copies 3 worker 20 12 3"),
    ("--frames 24 --policy enhanced-clock --set low-water=2", "copies 3 worker 20 12 3"),
    ("--frames 48 --policy opt --set scan-rate=4 --tuned", "mapfile read 20 2"),
    ("--frames 48 --set check=1", "hotcold 80 300"),
    ("--frames 40", "forker 32 12"),
    ("--frames 64", "mapfile shared 24 2"),
])
def test_it_changes_no_count_of_a_program_but_soft_faults(flags, program):
    plain, modelled = (json_of("run", *flags.split(), *tlb, *program.split())
                       for tlb in ([], ["--tlb", "8:2"]))
    assert without_tlb(plain) == without_tlb(modelled)
    assert modelled["tlb_hits"] is None and modelled["tlb_misses"] >= modelled["faults"]
    assert modelled["tlb_misses_per_1000"] == pytest.approx(
        1000 * modelled["tlb_misses"] / modelled["references"])


@pytest.mark.parametrize("flags, program", [
    ("--frames 20 --tlb 16", "matrix 192 columns"),
    ("--frames 24 --tlb 12:4 --policy wsclock --set tlb-replace=fifo", "hotcold 64 2000"),
    ("--frames 512 --tlb 8:2 --set tlb-replace=random --seed 5", "sort 16"),
    ("--frames 512 --tlb 64:4", "remap must_move"),
    ("--frames 512 --tlb 32", "copies 2 worker 12 10"),
    ("--frames 512 --tlb 32 --set tlb-tags=1", "copies 2 worker 12 10"),
])
def test_a_run_misses_as_its_trace_does(tmp_path, flags, program):
    run = json_of("run", *flags.split(), "--trace", tmp_path / "t", *program.split())
    assert run["tlb_misses"] == json_of("sim", *flags.split(), "--file",
                                        tmp_path / "t")["tlb_misses"]


def test_a_process_that_is_swapped_out_loses_its_entries():
    answer = json_of("run", "--frames", 48, "--tlb", 256, "--set", "tlb-tags=1", "--set",
                     "load-control=1", "--set", "turn=20", "copies", 3, "worker", 24, 20)
    assert answer["reclaims"] and answer["tlb_misses"] >= answer["faults"] + answer["reclaims"]


@pytest.mark.parametrize("entries", [16, 32])
def test_the_clock_shows_a_step_at_its_size(entries):
    def extra_for_a_touch(pages):
        free, charged = (json_of("run", "--tlb", entries, "--set", f"tlb-time={on}", "--set",
                                 "walk-levels=3", "sequential", pages, 50) for on in (0, 1))
        assert charged["cpu_ns"] - free["cpu_ns"] == charged["tlb_misses"] * 3 * 200
        return (charged["cpu_ns"] - free["cpu_ns"]) / (pages * 50)

    assert extra_for_a_touch(entries - 2) < 60 and extra_for_a_touch(entries + 1) >= 600


def test_curve_doubles_the_entries():
    results = json_of("curve", "--tlb", "4-40:4", "--run", "sequential", 12, 20)["results"]
    assert [(each["tlb_entries"], each["tlb_ways"], each["tlb_hits"]) for each in results] == [
        (4, 4, None), (8, 4, None), (16, 4, None), (32, 4, None)]
    run = json_of("run", "--tlb", "8:4", "sequential", 12, 20)
    assert [results[1][key] for key in ("tlb_misses", "tlb_misses_per_1000")] == [
        run["tlb_misses"], run["tlb_misses_per_1000"]]
    assert "entries  misses under" in output_of("curve", "--tlb", "1-4", "1 2 3 1 2 3")


# ---- Larger pages ----

def trace_of(*lines):
    return "\n".join(["faultline-trace 2", *lines,
                      f"end {sum(line[0] in 'rw' for line in lines)}"])


def test_neighbouring_pages_of_one_process_are_merged():
    trace = trace_of("r 10", "a 13", "w 13", "r 14", "r 100010", "r 11 =")
    answer = json_of("sim", "--steps", "--frames", 8, "--page-size", "16K", trace)
    assert [step["fault"] for step in answer["steps"]] == [True, False, True, True, False]
    assert (answer["pages"], answer["page_size"]) == (3, 16384)
    assert "merged into pages of 16384 bytes" in output_of("sim", "--page-size", "16K", trace)
    assert json_of("sim", "--page-size", "4K", trace) == json_of("sim", trace)


def test_a_large_page_is_freed_with_the_last_of_its_small_ones():
    trace = trace_of("r 10", "r 11", "f 10", "r 11", "f 11", "r 12", "m 12 40", "r 13")
    steps = json_of("sim", "--steps", "--page-size", "16K", trace)["steps"]
    assert [step["fault"] for step in steps] == [True, False, False, True, True]


def test_frames_are_of_the_larger_size():
    small, large = (json_of("compare", "--policy", "lru", "--frames", 12, "--page-size", size,
                            "--run", "sequential", 32, 4)["results"][0] for size in ("4K", "32K"))
    assert small["faults"] > 4 * 32 and large["faults"] == large["pages"] < 12
    assert large["engine"] == "simulator"
