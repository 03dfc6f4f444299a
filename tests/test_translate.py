"""`faultline translate`: fields, look-ups and the cost of tables; and the quizzes on them."""

import itertools
import random
import re

import pytest

from support import json_of, output_of, refusal_of


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize("seed", range(20))
def test_fields_and_tables_are_those_found_by_counting(seed):
    dice = random.Random(seed)
    levels = [dice.randint(1, 4) for _ in range(dice.randint(1, 4))]
    offset, entry = dice.randint(1, 12), dice.choice([1, 2, 3, 8])
    size = 1 << offset + sum(levels)
    addresses = [dice.randrange(size) for _ in range(3)]
    ranges = [sorted(dice.sample(range(size + 1), 2)) for _ in range(dice.randint(1, 3))]
    ranges = [(start, min(end, start + size // 8 + 1)) for start, end in ranges]
    answer = json_of("translate", "--address-bits", offset + sum(levels), "--entry-bytes", entry,
                     "--page-size", 1 << offset, "--levels", ",".join(map(str, levels)), "--mapped",
                     ",".join(f"{start:#x}:{end - start}" for start, end in ranges),
                     *map(hex, addresses))

    paths = list(itertools.product(*(range(1 << bits) for bits in levels)))  # by page
    used = {*(address >> offset for address in addresses),
            *(page for start, end in ranges
              for page in range(start >> offset, (end - 1 >> offset) + 1))}
    tables = [len({paths[page][:level] for page in used}) for level in range(len(levels))]
    assert answer["layout"]["tables"] == tables
    assert answer["layout"]["flat_bytes"] == len(paths) * entry
    assert answer["layout"]["table_bytes"] == sum(
        count * entry << bits for count, bits in zip(tables, levels))
    assert [(tuple(each["indexes"]), each["offset"]) for each in answer["addresses"]] == [
        (paths[address >> offset], address % (1 << offset)) for address in addresses]


@pytest.mark.parametrize("flags, levels", [
    ("", [10, 10]), ("--machine pae", [2, 9, 9]), ("--machine X86_64", [9] * 4),
    ("--machine sv32", [10, 10]), ("--machine sv39", [9] * 3), ("--page-size 8K", [19]),
    ("--address-bits 64 --page-size 64K --entry-bytes 8", [9, 13, 13, 13]),
    ("--entry-bytes 6", [2, 9, 9]), ("--levels 8+12", [8, 12]), ("--page-size 1000", None)])
def test_the_levels_follow_from_the_flags(flags, levels):
    assert json_of("translate", *flags.split())["layout"]["levels"] == levels


@pytest.mark.parametrize("seed", range(2))
def test_i386_agrees_with_the_kernels_own_tables(seed):
    dice = random.Random(seed)
    addresses = [page << 12 | dice.randrange(4096)
                 for page in dice.sample(range(0x40000, 0x42000), 12)]
    rows = [line.split() for line in
            json_of("run", "walk", *map(hex, addresses))["stdout"].splitlines()[2:]]
    made = {(int(table), int(index)) for table, index, _ in rows
            if index != "-" and 0x100 <= int(table) < 0x108}
    answer = json_of("translate", "--machine", "i386", *map(hex, addresses))
    assert {tuple(each["indexes"]) for each in answer["addresses"]} == made
    assert answer["layout"]["tables"][1] == sum(index == "-" and 0x100 <= int(table) < 0x108
                                                for table, index, _ in rows)


def test_the_upper_half_is_sign_extended_and_a_range_may_be_huge():
    answer = json_of("translate", "--machine", "x86-64", "--mapped", "0xffff800000000000:128T",
                     "0xffffffffffffffff")
    assert answer["addresses"][0]["indexes"] == [511] * 4
    assert answer["layout"]["tables"] == [1, 256, 256 << 9, 256 << 18]


def looked_up(*words):
    return [tuple(each[key] for key in ("tlb_hit", "fault", "frame", "physical"))
            for each in json_of("translate", "--page-size", 100, *words)["addresses"]]


def test_nothing_changes_from_one_address_to_the_next():
    table = "page frame valid\n0 9 1\n1 - 0\n2 9 1"
    assert looked_up("--start", table, "--tlb", 2, "--start-tlb", "2", "150 5 150 5 210 399") == [
        (False, True, None, None), (False, False, 9, 905), (False, True, None, None),
        (False, False, 9, 905), (True, False, 9, 910), (False, True, None, None)]


def test_what_no_table_settles_is_null():
    assert looked_up("--tlb", 2, "5") == [(None, None, None, None)]
    assert looked_up("--tlb", 2, "--start-tlb", "page frame\n0 3", "5 105") == [
        (True, False, 3, 305), (False, None, None, None)]


def test_the_tlb_answers_before_an_invalid_entry_with_a_note():
    answer = json_of("translate", "--start", "page frame valid\n1 - 0", "--tlb", 2, "--start-tlb",
                     "page frame\n1 5", "0x1234")
    assert answer["addresses"][0]["physical"] == 0x5234 and "asked first" in answer["notes"][0]


def test_the_working_is_shown():
    text = flat(output_of("translate", "--address-bits", 14, "--page-size", 64, "--levels", "3,5",
                          "--tlb", "8:2", "--start", "page frame\n0x2d 0x11", "0xb47"))
    for wanted in ("level 1 level 2 offset binary 001 01101 000111 decimal 1 13 7",
                   "TLB tag TLB set offset binary 001011 01 000111",
                   "the physical address is 0x11 x 0x40 + 0x7 = 0x447",
                   "2^8 x 4 = 1,024 bytes (1 KiB)", "2 2 KiB 1 x 32 x 4 128",
                   "In all, these tables take 160 bytes."):
        assert wanted in text
    assert "| 001 |" in flat(output_of("translate", "--table", "markdown", "--address-bits", 14,
                                       "--page-size", 64, "--levels", "3,5", "0xb47"))
    assert r"2\textasciicircum{}20" in output_of("translate", "--table", "latex")


def test_a_long_file_gets_only_the_answers(tmp_path):
    (tmp_path / "a.txt").write_text("\n".join(map(str, range(0, 60000, 100))))
    text = output_of("translate", "--page-size", 256, "--file", tmp_path / "a.txt")
    assert "binary" not in text and "59900 233 252" in flat(text)


@pytest.mark.parametrize("words, message", [
    ("--levels 10,11", "add up to 21 bits, but a page's number has 20"),
    ("--levels 10,,x", "not '10,,x'"),
    ("--levels 0,20", "not '0,20'"),
    ("--address-bits 65", "from 2 to 64, not '65'"),
    ("--address-bits 12", "less than all the 4 KiB that 12 bits can address, not 4096"),
    ("--address-bits 16 65536", "65536 (0x10000), which needs 17 bits, but an address has only 16"),
    ("--machine sv39 0x4000000000", "bits 38 to 63 must all be the same"),
    ("--machine arm", "one of i386, pae, x86-64, sv32, sv39"),
    ("--machine pae --page-size 2M", "--page-size cannot go with --machine"),
    ("--page-size 100 --levels 5", "100 is not a power of two"),
    ("--page-size 8 --entry-bytes 8", "at least two entries"),
    ("--address-bits 64 --page-size 2", "the limit of 2^64 bytes"),
    ("--address-bits 8 --page-size 64 --tlb 8:1", "8 sets, but the machine has only 4 pages"),
    ("--mapped 4K", "needs START:SIZE"),
    ("--mapped 0:0", "not '0:0'"),
    ("--mapped 3G:2G", "needs 33 bits"),
    ("--machine sv39 --mapped 0:0xffffffffffffffff", "passes the last address"),
    ("--address-bits 14 --start 9", "has page 9 (in decimal), but the machine's last page is 3"),
    ("--address-bits 14 --tlb 2 --start-tlb 4", "--start-tlb has page 4"),
    ("apple", "apple"),
    ("--json --table latex", "cannot go with --table"),
])
def test_a_mistake_is_named_with_its_number(words, message):
    assert message in refusal_of("translate", *words.split())


# ---- Quizzes ----

@pytest.mark.parametrize("kind", ["levels", "table-size"])
def test_a_quiz_on_levels_follows_its_seed_and_its_flags_give_its_answer(kind):
    quizzes = [json_of("quiz", "--kind", kind, "--seed", seed) for seed in range(12)]
    assert len({each["exercise"] for each in quizzes}) == len(quizzes)
    assert quizzes[3] == json_of("quiz", "--kind", kind, "--seed", 3)
    for quiz in quizzes:
        [result] = quiz["results"]
        assert result == json_of("translate", *quiz["flags"], *quiz["string"].split())
        assert 2 <= len(result["layout"]["levels"]) <= 4
        assert f"addresses of {result['layout']['address_bits']} bits" in quiz["exercise"]
    assert "binary" not in output_of("quiz", "--kind", kind, "--part", "exercise")


def test_a_quiz_on_a_tlb_has_hits_and_misses_that_are_no_faults():
    for seed in range(5):
        quiz = json_of("quiz", "--seed", seed, "--tlb", "4:2")
        [result] = quiz["results"]
        assert quiz["kind"] == "tlb" and "in 2 sets of 2" in quiz["exercise"]
        assert result["faults"] < result["tlb_misses"] < result["references"]
    assert "no one answer" in refusal_of("quiz", "--kind", "tlb", "--set", "tlb-replace=random")
    assert "--frames cannot go" in refusal_of("quiz", "--kind", "walk", "--frames", 3)


def test_a_walk_can_be_solved_from_what_it_prints():
    quiz = json_of("quiz", "--kind", "walk", "--seed", 4)
    paragraphs = quiz["exercise"].split("\n\n")
    memory = {}
    for opening, grid in zip(paragraphs[:6:2], paragraphs[1:6:2]):
        memory[int(re.search(r"0x\w+", opening)[0], 16)] = {
            int(index): int(entry, 16) for index, entry in map(str.split, grid.split("\n")[1:])}
    directory, found = next(iter(memory.values())), []
    for how, text in re.findall(r"(read|write) (0x\w+)", paragraphs[-1]):
        address = int(text, 16)
        table = memory.get(directory.get(address >> 22, 0) & ~0xfff, {})
        entry = table.get(address >> 12 & 1023, 0)
        allowed = entry & 1 and (how == "read" or entry & 2)
        found.append(f"{entry & ~0xfff | address & 0xfff:#010x}." if allowed else "fault.")
    assert [line.split()[-1] for line in quiz["answer"].split("\n\n")] == found
    assert found.count("fault.") == 4 and len(found) == 7
    assert all(cause in quiz["answer"] for cause in ("P=0", "W=0", "there is no table"))
