"""The web page gives the answers and the refusals of `faultline refs`."""

import random
import re

import pytest

from launcher.options import policies
from support import BELADY, ROOT, TEXTBOOK, faultline, json_of, refusal_of

START = "Page  Frame  Loaded  Last ref.  R  M\r\n7  4  40  90  1  0\r\n3  0xB  55  70  0  1\r\n"


def as_flags(question):
    flags = [f"--{key}={each}" for key, value in question.items() if key not in ("refs", "explain")
             for each in (value if isinstance(value, list) else [value])]
    return [*flags, *["--explain"] * ("explain" in question), "--", question["refs"]]


def the_commands_answer(question):
    done = faultline("refs", "--table=markdown", "--steps", *as_flags(question))
    assert done.returncode == 0, done.stderr

    def plain(text):
        return re.sub(r"\\(.)|\*\*", r"\1", text).strip()

    heading, grid, *between, totals = done.stdout.strip().split("\n\n")
    title, subtitle = re.fullmatch(r"\*\*(.*)\.\*\* (.*)\.", heading).groups()
    rows = [list(map(plain, re.split(r"(?<!\\)\|", line)[1:-1])) for line in grid.splitlines()]
    return {"title": plain(title), "subtitle": plain(subtitle).replace(" (--tick)", ""),
            "table": [rows[0], *rows[2:]],
            "legend": "".join(plain(text) for text in between if not text.startswith("Step ")),
            "totals": [plain(line[2:]) for line in totals.splitlines()]}


def totals_of(student, prefix=""):
    return [student.text(f"#{prefix}totals"), *student.text(f"#{prefix}more-totals").splitlines()]


def the_pages_answer(student):
    assert student.text("#error") == ""
    return {**{part: student.text(f"#{part}") for part in ("title", "subtitle", "legend")},
            "table": student.table(), "totals": totals_of(student)}


def seeded_question(policy):
    chance = random.Random(policy)
    frames = chance.randint(3, 6)
    steps = [f"{chance.randrange(2 * frames)}{'w' * (chance.random() < 0.5)}"
             f"{' |' * (chance.random() < 0.2)}" for _ in range(30)]
    return {"policy": policy, "frames": frames, "seed": chance.randrange(2, 1000), "explain": 1,
            "refs": " ".join(steps)}


@pytest.mark.parametrize("policy", policies.names())
def test_every_policy_gives_the_commands_table_and_totals(student, policy):
    question = seeded_question(policy)
    student.ask(question)
    answer = the_pages_answer(student)
    assert answer == the_commands_answer(question)
    assert all(any(row[1:]) for row in answer["table"] if row[0] in ("victim", "page-outs"))


@pytest.mark.parametrize("question", [
    {"refs": TEXTBOOK},
    {"policy": "Second Chance", "set": ["Clear_On_Tick = 1"], "tick": 2, "refs": BELADY},
    {"policy": "ageing", "set": ["bits=04", "ties=lowest-frame"], "explain": 1, "refs": BELADY},
    {"set": ["soft-bits=1", "ref-on-load=0", "check=1"], "seed": 5, "refs": "1w 2 3 1 4w 2 1w 5"},
    {"set": ["memory-ns=1125", "disk-us=0"], "frames": 5, "refs": "(1..5) x 3 1"},  # ties to round
    {"policy": "opt", "frames": 40, "refs": "a → b → c → a"},
    {"start": START, "hand": "0xB", "page-size": "1K", "refs": "0x1c04 0x2430 0xcff"},
    {"policy": "wsclock", "start": START, "now": 99, "frames": 3, "explain": 1, "refs": "9 8w 7"},
    {"format": "digits", "refs": "0172327103"},
    {"columns": "_,page", "skip": 1, "refs": "my trace\n9 1\n9 2\n9 1"},
    {"refs": "l 0xfffffffffffff004\ns 0x7ffd1008\nl 0xfffffffffffff010"},
], ids=lambda question: " ".join(question))
def test_each_key_does_what_its_flag_does(student, question):
    student.ask(question)
    assert the_pages_answer(student) == the_commands_answer(question)


def test_a_link_runs_as_the_page_opens(student):
    student.open("policy=fifo&frames=3&refs=7+0+1")
    assert student.text("#totals") == "3 faults in 3 references: a fault rate of 100%"
    assert student.path.stat().st_size < 5e6


@pytest.mark.parametrize("both, first, second", [
    ({"policy": "lfu", "versus": "nfu", "set": "ties=least-recent", "refs": "1 2 | 3 4"},
     {"policy": "lfu", "set": "ties=least-recent"}, {"policy": "nfu"}),
    ({"policy": "fifo", "versus": "fifo", "versus-frames": 4, "refs": BELADY},
     {"policy": "fifo"}, {"policy": "fifo", "frames": 4}),
], ids=["options", "frames"])
def test_two_runs_share_their_columns_and_keep_their_own(student, both, first, second):
    student.ask(both)
    answers = [the_commands_answer({**each, "refs": both["refs"]}) for each in (first, second)]
    assert student.table() == [answers[0]["table"][0], *(
        row for each in answers
        for row in [[each["title"].partition(", on the")[0]], *each["table"][1:]])]
    assert [totals_of(student), totals_of(student, "versus-")] == [
        each["totals"] for each in answers]


def test_two_runs_line_up_though_only_one_has_ticks(student):
    student.ask({"policy": "fifo", "versus": "aging", "refs": "1 2 3 4 5"})
    assert student.table()[0] == ["reference", *"1234|5"]
    assert {len(row) for row in student.table()} == {1, 7}


def test_a_long_string_gets_its_totals_and_a_long_table_comes_in_parts(student):
    question = {"frames": 100, "refs": "(1w 2..200) x 20"}
    student.ask(question)
    facts = json_of("refs", *as_flags(question))
    assert student.text("#totals").startswith(f"{facts['faults']:,} faults in 4,000 references")
    assert student.text("#legend").startswith("Only the totals")
    student.ask({"refs": "(1..6) x 50"})
    assert "steps 251 to 300" in student.text("#legend") and len(student.table()[0]) == 51


def refusal_on(student, field):
    """The message, which must stand at this field and name no flag."""
    assert student.find("#totals").get_attribute("textContent") == ""
    assert [each.get_attribute("name") for each in student.driver.find_elements(
        "css selector", "[aria-invalid]")] == [field] * bool(field)
    assert student.sees("#error") and not re.search("--[a-z]", student.text("#error"))
    return student.text("#error")


@pytest.mark.parametrize("question, field", [
    ({"refs": "1 2 $ 3"}, "refs"), ({"refs": "1 2 “" + "é" * 300}, "refs"), ({"refs": " "}, "refs"),
    ({"refs": "1 2 9..x"}, "refs"), ({"start": "page R\n1 2"}, "start"),
    ({"start": "1 2 3", "frames": 2}, "frames"), ({"format": "nonsense"}, "format"),
    ({"policy": "aging", "set": "bits=99"}, "set bits"), ({"base": 8}, "base"),
    ({"policy": "lfu", "set": "ties=x.elf"}, "set ties"), ({"hand": "x"}, "hand"),
    ({"page-size": "4 pages"}, "page-size"),
    ({"policy": "lru", "start": "page,seen\n1,5"}, "start"),
    ({"policy": "lfu", "set": "ties=least-recent", "start": "page,seen\n1,5"}, "start"),
], ids=str)
def test_bad_input_gets_the_commands_reason_at_its_field(student, question, field):
    question = {"refs": "1", **question}
    student.ask(question)
    _, reason = re.fullmatch(r"faultline: (--frames \d|\S+)(.*)\n",
                             refusal_of("refs", *as_flags(question))).groups()
    assert refusal_on(student, field).endswith(f"{reason}.")


@pytest.mark.parametrize("question, field, message", [
    ({"policy": "fifi"}, "policy", "Policy has no 'fifi' in its list"),
    ({"versus": "fifi"}, "versus", "Compare with has no 'fifi'"),
    ({"frames": 0}, "frames", "Frames must be a whole number from 1 to 4,096 here, not '0'"),
    ({"frames": "3.5"}, "frames", "not '3.5'"),
    ({"versus": "lru", "versus-frames": 4097}, "versus-frames", "from 1 to 4,096"),
    ({"versus": "lru", "versus-frames": 1, "start": "1 2"}, "versus-frames", "Its frames: 1 is"),
    ({"seed": "1 -- /bin/sh"}, "seed", "choices must be a whole number"),
    ({"tick": "-1"}, "tick", "References between ticks must be a whole number"),
    ({"set": "bits=4"}, "set bits", "Bits in a counter is not an option of clock"),
    ({"set": "scope=local"}, "set scope", "not an option of clock on this screen"),
    ({"set": "steps=0"}, "set steps", "steps is not an option"),
    ({"set": "ref-on-load=1 -- /bin/sh"}, "set --", "is not an option"),
    ({"policy": "aging", "set": "bits=2", "start": "page count\n1 9"}, "start",
     "or use Bits in a counter: 4."),
    ({"refs": "2f00 3a10"}, "refs", "use Page size: 4096 (or your size)"),
    ({"refs": "page R M\n1 0 1\n2 1 1"}, "refs", "put it in Starting table."),
    ({"polcy": "fifo"}, None, "unknown key 'polcy'"),
    ({"mode": "exam"}, None, "its mode cannot be 'exam'"),
    ({"step": "last"}, None, "its step cannot be 'last'"),
    ({"refs": "1 2\0 3"}, "refs", "Reference string has a NUL character"),
    ({"refs": "(1 2) x 999999999"}, "refs", "passes the limit of 20000 references"),
    ({"refs": "1 " * 20_001}, "refs", "passes the limit of 20000 references"),
    ({"refs": " " * 200_000 + "1"}, "refs", "200,001 characters, and the limit here is 200,000"),
    ({"mode": "practice", "refs": "1..129"}, "refs", "too long to practise on"),
], ids=lambda each: str(each)[:30])
def test_a_bad_option_or_too_much_input_is_refused_clearly(student, question, field, message):
    student.ask({"refs": "1 2", **question})
    assert message in refusal_on(student, field)


def test_each_flag_that_the_reader_can_name_is_a_field(student):
    student.ask({"refs": "1"})
    sources = [*ROOT.glob("tools/reader/*.c"), ROOT / "tools/explain/words.c"]
    texts = " ".join(text for path in sources for text in re.findall(r'".*"', path.read_text()))
    fields = student.script("return [...document.querySelectorAll('[name]')].map((f) => f.name)")
    assert set(re.findall(r"--([a-z][a-z-]*)", texts)) - set(fields) == {
        "set", "start-file", "trace", "window"}  # messages.js words these; the page has no window


def test_the_readers_notes_and_idle_fields_are_shown(student):
    student.ask({"policy": "clock", "versus": "fifo", "tick": 2, "refs": "Homework 3\n1 2 3"})
    assert student.text("#notes").splitlines() == [
        "Line 1: passed over the title 'Homework 3'.",
        "References between ticks changes nothing, because clock and fifo do not use ticks. With "
        "A tick clears R: yes, each tick clears every R."]


def test_advice_can_be_followed_with_one_click(student):
    student.ask({"page-size": 16, "start": "VPN PPN\n01 12\n10 25", "refs": "0x104"})
    assert student.text("#notes button") == "Number base: hexadecimal"
    student.click("#notes button")
    assert student.link()["base"] == "16" and student.text("#notes") == ""
    assert student.text("#totals").startswith("0 faults")


@pytest.mark.parametrize("key", ["refs", "policy", "versus", "frames", "set", "start", "format",
                                 "<img src=x>"])
def test_text_stays_text(student, key):
    student.ask({"refs": "1", key: "<img/src=x/onerror=alert(1)></textarea>"})
    assert re.search("[<>]", student.text("#error"))
    assert not student.driver.find_elements("css selector", "img")
