"""What a TLB holds at first: its table reads the same however it was saved or typed."""

import gzip

import pytest

from support import faultline, json_of, refusal_of

MACHINE = ["--address-bits", 12, "--page-size", 64, "--tlb", "4:2"]
EVERY_PAGE = " ".join(hex(page * 64) for page in range(64))
HELD = {0x06: 0x1b, 0x14: 0x07, 0x09: 0x2e}
WAYS = "Set Tag PPN Valid Tag PPN Valid\n0 03 1B 1 0A 07 1\n1 01 - 0 04 2E 1\n"

SPELLINGS = {
    "ways side by side": WAYS,
    "commas": WAYS.replace(" ", ","),
    "semicolons, from a spreadsheet": "\ufeff" + WAYS.replace(" ", ";").replace("\n", "\r\n"),
    "tabs": WAYS.replace(" ", "\t"),
    "quoted": "".join('"' + '","'.join(line.split()) + '"\n' for line in WAYS.splitlines()),
    "Markdown": "| Index | Tag | PPN | Valid | Tag | PPN | Valid |\n|--|--|--|--|--|--|--|\n"
                "| 0 | 03 | 1B | 1 | 0A | 07 | 1 |\n| 1 | 01 | – | 0 | 04 | 2E | 1 |",
    "a title, and lower case": f"The TLB\n\n{WAYS.lower()}\n\n",
    "headings of two words": "Set Tag Page frame Valid Tag Page frame Valid\n" + WAYS[32:],
    "a row for each way": "index tag ppn valid\n0 03 1B 1\n0 0A 07 1\n1 01 - 0\n1 04 2E 1",
    "each set named once": "Index  Tag  PPN  Valid\n0      03   1B   1\n       0A   07   1\n"
                           "1      01   -    0\n       04   2E   1",
    "the same, with commas": "set,tag,frame\n0,03,1B\n,0A,07\n1,01,\n,04,2E",
    "sets side by side": "Set Tag PPN Set Tag PPN\n0 03 1B 1 04 2E\n0 0A 07 1 - -",
    "pages": "VPN PPN\n06 1B\n14 07\n09 2E",
    "prefixes": "page frame\n0x6 0x1b\n0x14 7\n9 2Eh",
    "decimal": "page,frame\n6,27\n20,7\n9,46",
}


def held(*words):
    found = json_of("translate", *MACHINE, *words, EVERY_PAGE)["addresses"]
    return {each["page"]: each["frame"] for each in found if each["tlb_hit"]}


@pytest.mark.parametrize("name", SPELLINGS)
def test_each_spelling_gives_the_same_entries(name):
    assert held("--start-tlb", SPELLINGS[name]) == HELD


@pytest.mark.parametrize("data", [WAYS.encode("utf-16"), gzip.compress(WAYS.encode()),
                                  WAYS.replace("\n", "\r").encode()], ids=["UTF-16", "gzip", "CR"])
def test_a_file_gives_the_same(tmp_path, data):
    (tmp_path / "tlb").write_bytes(data)
    assert held("--start-tlb-file", tmp_path / "tlb") == HELD


def test_a_pipe_gives_the_same():
    done = faultline("translate", *MACHINE, "--start-tlb-file", "-", "0x180", input=WAYS)
    assert "The TLB gives frame 0x1b" in done.stdout


def test_binary_tags_and_sets():
    table = "set tag frame\n00 0011 27\n10 1010 7"
    found = json_of("translate", *MACHINE[:-1], "4:1", "--base", 2, "--start-tlb", table,
                    "001100000000 101010000001")["addresses"]
    assert [each["physical"] for each in found] == [27 * 64, 7 * 64 + 1]


@pytest.mark.parametrize("start, tlb", [("page frame\n10 12\n11 13", "page frame\n10 12\n1A 20"),
                                        ("page frame\n10 12\n1A 20", "page frame\n10 12")])
def test_hexadecimal_in_either_table_counts_for_both(start, tlb):
    [found] = json_of("translate", *MACHINE, "--start", start, "--start-tlb", tlb,
                      "0x400")["addresses"]
    assert (found["tlb_hit"], found["frame"]) == (True, 0x12)


@pytest.mark.parametrize("tlb, victim", [("1 2", "1"), ("2 1", "2"),
                                         ("page,last use\n1,12\n2,9", "2")])
def test_the_least_recently_used_entry_goes_first(tlb, victim):
    steps = json_of("sim", "--steps", "--start", "1 2 3", "--tlb", 2, "--start-tlb", tlb,
                    f"3 {victim}")["steps"]
    kept = json_of("sim", "--steps", "--start", "1 2 3", "--tlb", 2, "--start-tlb", tlb,
                   f"3 {3 - int(victim)}")["steps"]
    assert not steps[1]["tlb_hit"] and kept[1]["tlb_hit"]


@pytest.mark.parametrize("tlb, message", [
    ("9", "holds page 9, which is not in memory"),
    ("page valid\n5 1", "line 2: '5 1' holds page 5, which is not in memory"),
    ("page frame\n1 7", "holds page 1 in frame 7, but the page table has it in frame 4"),
    ("2 2", "holds page 2 for the second time"),
    ("2 4 6", "holds page 6, but set 0 has only 2 ways"),
    ("set tag\n2 1", "names set 2, but the TLB's last set is 1"),
    ("set page\n0 1", "in set 0, but that page belongs to set 1"),
    ("tag frame\n1 4", "needs a column 'page', or the columns 'set' and 'tag'"),
    ("set,tag,valid\n0,,1", "has a valid entry with no page"),
    ("set,tag\n,1", "names no set"),
    ("set tag frame\n0 x 1", "'x' must be a whole number"),
])
def test_a_table_that_cannot_be_is_refused(tlb, message):
    start = "page frame valid\n1 4 1\n2 5 1\n4 6 1\n6 8 1\n5 - 0"
    assert message in refusal_of("sim", "--tlb", "4:2", "--start", start, "--start-tlb", tlb, "1")


def test_it_needs_a_size():
    assert "needs --tlb" in refusal_of("sim", "--start", "1", "--start-tlb", "1", "1")


def test_a_start_still_passes_over_a_column_named_index():
    answer = json_of("sim", "--start", "index page R\n0 7 1\n1 3 0", "3")
    assert answer["faults"] == 0 and "passed over the column 'index'" in answer["notes"][0]
