"""A starting state: what it gives on both engines, and what is refused."""

import random

import pytest
from course import bench
from hypothesis import given, settings
from hypothesis import strategies as st
from launcher.options import policies
from policy_support import FRAMES, POLICIES, STRINGS, random_string, simulate
from support import ROOT, copy_tree, faultline, json_of, output_of, refusal_of

FOUR_PAGES = """Page  Loaded  Last ref.  R  M
7     40      90         1  0
3     55      70         0  1
5     60      80         0  0
1     25      95         1  1"""

# The rest choose at random, or know more than a table can say.
TEXTBOOK_POLICIES = sorted({*POLICIES} - {"random", "working-set", *policies.later_names()}
                           | {"sieve"})


def victims(*words, engine="sim", **options):
    steps = json_of(engine, "--steps", *words, **options)["steps"]
    return " ".join(step["victim"] for step in steps if step["victim"])


@pytest.mark.parametrize("policy, victim", [
    ("fifo", "1"), ("lifo", "5"), ("lru", "3"), ("lru-counter", "3"), ("lru-matrix", "3"),
    ("mru", "1"), ("nru", "5"), ("second-chance", "3"), ("clock", "3"), ("enhanced-clock", "5"),
    ("working-set", "3"), ("wsclock", "5"), ("opt", "7")])
def test_the_victim_of_a_table(policy, victim):
    assert victims("--policy", policy, "--start", FOUR_PAGES, "9,") == victim


@pytest.mark.parametrize("text", [
    FOUR_PAGES.replace("\n", "\r\n") + "\r\n\r\n",
    "\ufeffpage,time loaded,time referenced,R bit,M bit\n7,40.0,90,1.0,0\n3,55,70,0,1\n"
    "5,60,80,0,0\n1,25,95,1,1,",
    "Virtual page number Time loaded Last use R M\n"
    "7 40 90 1 0\n3 55 70 0 1\n5 60 80 0 0\n1 25 95 1 1",
    "| **Page** | Loaded (ms) | Time stamp | Referenced | Dirty |\n|:-:|-|-|-|-|\n"
    "|7|40|90|yes|no|\n|3|55|70|no|yes|\n|5|60|80|no|no|\n|1|25|95|yes|yes|",
    "The frames\n\nPage\t\tLoaded\tLast ref.\tR\tM\n----\n7\t\t40\t90\t1\t0\n"
    "3\t\t55\t70\t0\t1 # old\n5\t60\t80\t0\t0\n1 25 95 1 1",
])
def test_a_table_as_people_write_it(text):
    def after(start):
        return simulate("wsclock", 4, "9 8", "--start", start)

    assert after(text) == after(FOUR_PAGES)


def state_after(policy, frames, words, options):
    """The flags that say where these references leave the policy."""
    run = simulate(policy, frames, " ".join(words), *options)
    loaded, used, present = {}, {}, []
    for time, (word, held) in enumerate(zip(words, run.held)):
        if word != "|":
            used[word.rstrip("w")] = time
            loaded.update({page: time for page in held if page not in present})
        present = held
    if policy == "second-chance":  # a page that is spared counts as loaded again
        hand = simulate("clock", frames, " ".join(words), *options).hand
        loaded = used = {page: (frame - hand) % frames for frame, page in enumerate(present)}
    if policy == "wsclock":  # its times are ticks
        loaded = used = {page: value for page, (_, _, value, _) in run.final.items()}
    rows = [f"{page},{frame},{loaded[page]},{used[page]},{r},{m},{max(value, 0)}"
            for frame, (page, (r, m, value, _)) in enumerate(run.final.items())]
    flags = ["--start", "\n".join(["page,frame,loaded,last use,R,M,count", *rows])]
    return [*flags, *["--hand", run.hand] * (run.hand is not None),
            *["--now", words.count("|")] * (policy == "wsclock")], run


VARIANTS = [*TEXTBOOK_POLICIES, "lfu ties=least-recent", "mfu ties=lowest-frame",
            "opt ties=earliest", "clock clear-on-tick=1", "clock ref-on-load=0", "wsclock tau=1"]


@pytest.mark.parametrize("variant", VARIANTS)
@settings(max_examples=12)
@given(STRINGS, FRAMES, st.floats(0, 1))
def test_stopping_anywhere_and_starting_again_gives_the_same_victims(variant, text, frames, share):
    policy, *options = variant.replace("nru", "nru ties=earliest").split()
    words = [*text.split(), "0"]
    cut = 1 + int(share * (len(words) - 2))
    whole = simulate(policy, frames, " ".join(words), *options)
    if policy == "opt":  # its first part depends on the second, so take that from the whole run
        flags, done = opt_state(whole, words, cut)
    else:
        flags, first = state_after(policy, frames, words[:cut], options)
        done = len(first.victims)
    rest = simulate(policy, frames, " ".join(words[cut:]), *options, *flags)
    assert (rest.victims, rest.held[-1]) == (whole.victims[done:], whole.held[-1])


def opt_state(whole, words, cut):
    loaded, present = {}, []
    for time, held in enumerate(whole.held[:cut]):
        loaded.update({page: time for page in held if page not in present})
        present = held
    loads = sum(a != b for a, b in zip([[], *whole.held], whole.held[:cut]))
    rows = (f"{page} {frame} {loaded[page]}" for frame, page in enumerate(present))
    return ["--start", "\n".join(["page frame loaded", *rows])], loads - len(present)


def random_state(seed):
    """Scattered frames, some free and some not named, with ties among the times."""
    dice = random.Random(seed)
    count = dice.randint(2, 6)
    numbers = dice.sample(range(12), count + dice.randint(0, 2))
    rows = [f"{page} {frame} {(loaded := dice.randint(0, 6))} {loaded + dice.randint(0, 6)} "
            f"{dice.randint(0, 1)} {dice.randint(0, 1)} {dice.randint(0, 5)}"
            for page, frame in zip(dice.sample(range(14), count), numbers)]
    rows += [f"- {frame}" for frame in numbers[count:]]
    dice.shuffle(rows)
    return ["--start", "\n".join(["page  frame  loaded  last use  R  M  count", *rows]),
            "--hand", dice.choice(numbers), "--frames", len(numbers) + dice.randint(0, 2),
            "--set", f"soft-bits={dice.randint(0, 1)}"]


@pytest.mark.parametrize("seed, policy", enumerate([*POLICIES, "lfu --set keep-counts=1",
                                                    "clock --set clear-on-tick=1"]))
def test_the_kernel_and_the_simulator_agree_from_a_random_state(seed, policy):
    words = ["--policy", *policy.split(), *random_state(seed), "--set", "check=1", "--steps",
             random_string(seed, pages=14, length=50)]
    simulated, real = json_of("sim", *words), json_of("refs", *words)
    assert simulated["replacements"] > 0
    assert {key: real[key] for key in simulated} == {**simulated, "engine": "kernel"}


@pytest.mark.parametrize("engine", ["sim", "refs"])
def test_free_frames_fill_in_their_order_and_give_physical_addresses(engine):
    answer = json_of(engine, "--steps", "--policy", "clock", "--frames", 5, "--page-size", 100,
                     "--start", "page frame\n1 6\n2 -\n- 9\n- 1", "123 204w 399 450 500 601")
    assert answer["frame_numbers"] == [0, 1, 2, 6, 9]
    assert [step["frame"] for step in answer["steps"]] == [6, 9, 1, 0, 2, 6]
    assert [step["physical"] for step in answer["steps"]] == [623, 904, 199, 50, 200, 601]
    assert (answer["faults"], answer["page_outs"], answer["hand"]) == (5, 0, 9)


def physical(start, addresses, *flags):
    answer = json_of("sim", "--steps", "--page-size", 16, "--start", start, *flags, addresses)
    assert answer["faults"] == 0
    return " ".join(f"{step['physical']:x}" for step in answer["steps"])


@pytest.mark.parametrize("start, flags", [
    ("VPN PPN\n0A 12\n10 25", ""), ("VPN PPN\n0xA 12\n10 25\n11 3F", ""),
    ("VPN PPN\n0xA 12\n10 25", "--base 16"), ("VPN PPN\n10 0b10010\n0b10000 25h", ""),
    ("VPN PPN\n1010 10010\n10000 100101", "--base 2"),
    ("VPN PPN\n10 10010\n16 100101", "--base 2"), ("VPN PPN\n10 18\n16 37", "--base 2"),
    ("VPN PPN\nA 12\n10 25", "--base 2"),
    ("VPN PPN Valid VPN PPN Valid\n01 - 0 10 25 1\n0A 12 1", ""),
    ("VPN PPN | VPN PPN\n0A 12 | 10 25", ""), ("pages,frames,,pages,frames\nA,12,,10,25", ""),
    ("Page number Frame number Page number Frame number\n10 18 16 37", ""),
    ("| page | frame | page | frame |\n|-|-|-|-|\n| 1 | | 16 | 37 |\n| 10 | 18 | | |", ""),
])
def test_a_page_table_in_any_base_and_in_parts(start, flags):
    assert physical(start, "0xa3 0x104", *flags.split()) == "123 254"


def test_times_and_counts_stay_decimal():
    answer = json_of("sim", "--policy", "lfu", "--base", 16, "--start", "page count\nA 12\nB 3",
                     "B")
    assert [(each["page"], each["value"]) for each in answer["resident"]] == [("10", 12), ("11", 4)]
    assert "after --now 9" in refusal_of("sim", "--base", 2, "--now", 9, "--start",
                                         "page loaded\n1 10", "1")


def test_the_left_part_was_loaded_first():
    assert victims("--policy", "fifo", "--start", "page R page R\n5 0 7 0\n6 0", "1 2 3") == "5 6 7"


@pytest.mark.parametrize("start, addresses", [("VPN PPN\n01 12", "0x13"),
                                              ("VPN PPN\nD 1A", "213")])
def test_a_base_in_doubt_gets_a_note(start, addresses):
    notes = json_of("sim", "--page-size", 16, "--start", start, addresses)["notes"]
    assert "--base 16" in notes[-1]


def test_a_trace_of_addresses_does_not_meet_pages_in_another_base():
    words = ["sim", "--start", "VPN PPN\n10 1C", "0x10000 R"]
    assert "--page-size 4096" in refusal_of(*words)
    assert json_of(*words, "--page-size", 4096)["faults"] == 0
    assert json_of("sim", "--start", "VPN PPN\n0x10 1C", "0x10000 R")["faults"] == 0


@pytest.mark.parametrize("heading", ["Last references", "Last uses", "last accesses"])
def test_a_heading_may_be_plural(heading):
    assert victims("--policy", "lru", "--start", FOUR_PAGES.replace("Last ref.", heading),
                   "9,") == "3"


@pytest.mark.parametrize("words", [
    "sim --policy lru", "refs --policy mru", "sim --policy wsclock", "sim --window 2", "compare",
    "sim --policy lfu --set ties=least-recent"])
def test_a_policy_that_goes_by_last_use_refuses_an_unknown_column_of_numbers(words):
    message = refusal_of(*words.split(), "--start", FOUR_PAGES.replace("Last ref.", "Seen"), "9,")
    assert "'Seen'" in message and "'last use'" in message


@pytest.mark.parametrize("policy, start, stood_in", [
    ("lru", "page loaded owner\n1 5 x\n2 3 y", True), ("lru", "2 1", False),
    *((policy, "page loaded references\n1 5 7\n2 3 9", False) for policy in ("fifo", "lfu", "opt")),
])
def test_the_order_of_loading_stands_in_for_the_last_use(policy, start, stood_in):
    answer = json_of("sim", "--steps", "--policy", policy, "--start", start, "9 1")
    assert answer["steps"][0]["victim"] == "2"
    assert any("order of loading stood in" in note for note in answer["notes"]) == stood_in


def test_setting_up_counts_as_nothing():
    answer = json_of("refs", "--start", "1w 2 3w", "2,")
    keys = "references", "pages", "faults", "zero_fills", "page_outs"
    assert [answer[key] for key in keys] == [1, 1, 0, 0, 0]
    assert [(each["r"], each["m"]) for each in answer["resident"]] == [(0, 1), (1, 0), (0, 1)]


def test_counts_rank_the_pages_and_may_be_binary():
    assert victims("--policy", "lfu", "--start", "page count\n1 5\n2 0\n3 2", "4 4 4 5") == "2 3"
    assert victims("--policy", "mfu", "--start", "page count\n1 5\n2 9\n3 2", "4 5") == "2 1"
    answer = json_of("sim", "--policy", "aging", "--start", "page count\n1 1000\n2 0111", "1,")
    assert [each["value"] for each in answer["resident"]] == [8, 7]
    assert "binary" in answer["notes"][0]


def test_a_policy_hears_of_the_loads_and_then_of_the_uses(tmp_path):
    root = copy_tree(tmp_path / "tree")
    (root / "mm/policy/spy.c").write_text("""#include "mm/policy.h"
static void heard(struct pool *pool, struct frame *frame) {
    frame_set_value(frame, 10 * frame_value(frame) + ++*(unsigned *)pool_state(pool));
}
static struct frame *choose_victim(struct pool *pool) { return pool_next(pool, NULL); }
const struct policy policy = {.summary = "spy", .value_name = "calls", .state_size = 4,
    .on_load = heard, .on_reference = heard, .choose_victim = choose_victim};
""")
    bench.lend_build(root)
    for engine in "sim", "refs":
        answer = json_of(engine, "--policy", "spy", "--start", FOUR_PAGES, "5,", root=root)
        assert [each["value"] for each in answer["resident"]] == [27, 35, 469, 18]


def test_the_table_shows_the_start():
    lines = output_of("sim", "--explain", "--start", "page frame M\n4 8 1", "5,").splitlines()
    assert [line.split() for line in lines if line.startswith(("reference ", "frame ", "page-outs"))
            ] == [["reference", "│", "start", "5"], ["frame", "8", "│", "4*", "5"],
                  ["page-outs", "│", "1"]]


def test_compare_starts_every_policy_there_and_reads_a_pipe():
    answer = json_of("compare", "--policy", "fifo,lru", "--start-file", "-", "9 1",
                     input=FOUR_PAGES)
    assert (answer["frames"], [each["faults"] for each in answer["results"]]) == (4, [2, 1])


def test_compare_leaves_out_a_policy_whose_counter_is_too_narrow():
    answer = json_of("compare", "--start", "page count\n1 300", "2,")
    assert set(answer["left_out"]) == {"aging", "nbit-clock"}


def test_processes_have_pages_of_their_own():
    assert victims("--policy", "fifo", "--start", "pid page\nB 4\nA 4", "--columns", "pid,page",
                   "a 4\na 5") == "b:4"


@pytest.mark.parametrize("start, flags, said", [
    ("page frame\n1 0\n2 0", "", "line 3: '2 0' names frame 0, as line 2"),
    ("page frame\n1 3\n- 3", "", "line 3: '- 3' names frame 3"),
    ("page frame\n1 0\n1 -", "", "line 3: '1 -' is a second row for page 1"),
    ("page,loaded,last use\n1,5,3", "", "line 2: '1,5,3' has a last use before"),
    ("page frame V\n1 - 1", "", "line 2: '1 - 1' has a valid page with no frame"),
    ("page frame M\n- 1 1", "", "line 2: '- 1 1' is a free frame"),
    ("page M\n1w 0", "", "line 2: '1w 0' marks its page as written"),
    ("page R\n1 2", "", "line 2: '2' is not a bit"),
    ("page frame R\n1 2", "", "line 2: '1 2' has a page in memory, but nothing in column 3"),
    ("page,frame\n1,2,3", "", "line 2: '1,2,3' has 3 cells"),
    ("page loaded\n1 5", "--now 3", "line 2: '1 5' has a time after --now 3"),
    ("page count\n1 16", "--policy aging --set bits=4", "line 2: the count 16"),
    ("frame loaded\n1 2", "", "no column of pages"),
    ("page,R,R bit\n1,0,1", "", "second column"),
    ("page frame", "", "no rows"), ("page frame page\n1 2 3", "", "second column"),
    ("page frame V page frame V\n0 1 1 2 5 1\n1 0 3 4 1", "", "line 3: '1 0 3 4 1' does not line"),
    ("Pages in memory\n1 2 3\n4 5 6", "", "put a header"),
    ("page  seen\n1 5\n2 3", "--policy lru", "line 1: 'seen' is an unknown heading"),
    ("page frame\n1 2A", "--base 10", "line 2: '2A' is not decimal"),
    ("1 0 5\n2 1 6", "", "put a header"),
    ("1 2 1", "", "page 1 twice"), ("1 2 - -", "", "free frame"), ("1 | 2", "", "tick"),
    ("1 2 3 4", "--frames 3", "4 pages"), ("1 2", "--hand 2", "--hand 2 names no frame"),
    ("a b", "--page-size 8", "is a name"), ("1..200000", "", "limit"),
    ("1 2", f"--start-file {ROOT}/Makefile", "not both"),
])
def test_a_state_that_cannot_be_is_refused(start, flags, said):
    assert said in refusal_of("sim", "--start", start, *flags.split(), "1 2")


def test_a_program_has_no_start():
    assert "--start cannot go" in refusal_of("compare", "--start", "1 2", "--run", "hello")


@pytest.mark.parametrize("words, note", [
    ("sim --policy fifo --tick 2", "fifo does not use ticks"),
    ("refs --policy clock --tick 2", "clear-on-tick=1"),
    ("compare --policy fifo,lru --tick 2", "fifo and lru do not use ticks"),
    ("sim --policy fifo --hand 1", "does not use a hand"),
    ("sim --window 2 --tick 2", "counts references"),
    ("sim --policy clock --set clear-on-tick=1 --tick 2", ""),
    ("compare --policy fifo,nru --tick 2", ""),
])
def test_a_flag_that_changes_nothing_gets_a_note(words, note):
    done = faultline(*words.split(), "1 2 3")
    assert done.returncode == 0 and note in done.stderr and bool(note) == bool(done.stderr)
