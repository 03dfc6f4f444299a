"""The web page gives the answers and the refusals of `faultline refs`."""

import random
import re

import pytest

from browser_support import WEB_PAGE, Student
from launcher.options import policies
from support import BELADY, TEXTBOOK, built, faultline, json_of, refusal_of

START = "Page  Frame  Loaded  Last ref.  R  M\r\n7  4  40  90  1  0\r\n3  0xB  55  70  0  1\r\n"


@pytest.fixture
def student(driver):
    with Student(driver, built(WEB_PAGE)) as someone:
        yield someone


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
    return {"title": plain(title), "subtitle": plain(subtitle), "table": [rows[0], *rows[2:]],
            "legend": "".join(plain(text) for text in between if not text.startswith("Step ")),
            "totals": [plain(line[2:]) for line in totals.splitlines()]}


def the_pages_answer(student, prefix=""):
    assert student.text("#error") == ""
    texts = {part: student.text(f"#{prefix}{part}") for part in ("title", "subtitle", "legend")}
    return {**texts, "table": student.table(prefix),
            "totals": [student.text(f"#{prefix}totals"),
                       *student.text(f"#{prefix}more-totals").splitlines()]}


def seeded_question(policy, seed):
    chance = random.Random(f"{policy} {seed}")
    frames = chance.randint(3, 6)
    steps = [f"{chance.randrange(2 * frames)}{'w' * (chance.random() < 0.3)}"
             f"{' |' * (chance.random() < 0.2)}" for _ in range(60)]
    return {"policy": policy, "frames": frames, "seed": chance.randrange(2, 1000), "explain": 1,
            "refs": " ".join(steps)}


@pytest.mark.parametrize("policy", policies.names())
def test_every_policy_gives_the_commands_table_and_totals(student, policy):
    question = seeded_question(policy, 1)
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


def test_a_second_policy_stands_beside_the_first_and_takes_its_own_options(student):
    student.ask({"policy": "lfu", "versus": "nfu", "set": "ties=least-recent", "refs": "1 2 | 3 4"})
    assert the_pages_answer(student) == the_commands_answer(
        {"policy": "lfu", "set": "ties=least-recent", "refs": "1 2 | 3 4"})
    assert the_pages_answer(student, "versus-") == the_commands_answer(
        {"policy": "nfu", "refs": "1 2 | 3 4"})
    first, second = (student.find(part).rect for part in ("#table", "#versus-table"))
    assert first["y"] == second["y"] and first["x"] + first["width"] < second["x"]


def test_a_long_string_gets_its_totals_and_a_long_table_comes_in_parts(student):
    question = {"frames": 100, "refs": "(1w 2..200) x 20"}
    student.ask(question)
    facts = json_of("refs", *as_flags(question))
    assert student.text("#totals").startswith(f"{facts['faults']:,} faults in 4,000 references")
    assert student.text("#legend").startswith("Only the totals")
    student.ask({"refs": "(1..6) x 50"})
    assert "steps 251 to 300" in student.text("#legend") and len(student.table()[0]) == 51


@pytest.mark.parametrize("question", [
    {"refs": "1 2 $ 3"}, {"refs": "1 2 “" + "é" * 300}, {"refs": " "}, {"refs": "1 2 9..x"},
    {"start": "page R\n1 2", "refs": "1"}, {"start": "1 2 3", "frames": 2, "refs": "1"},
    {"format": "nonsense", "refs": "1"}, {"policy": "aging", "set": "bits=99", "refs": "1"},
    {"policy": "lfu", "set": "ties=x.elf", "refs": "1"}, {"base": 8, "refs": "1"},
    {"policy": "lru", "start": "page,seen\n1,5", "refs": "1"},
    {"policy": "lfu", "set": "ties=least-recent", "start": "page,seen\n1,5", "refs": "1"},
], ids=str)
def test_bad_input_gets_the_commands_own_message(student, question):
    student.ask(question)
    assert f"faultline: {student.text('#error')}\n" == refusal_of("refs", *as_flags(question))
    assert student.find("#totals").get_attribute("textContent") == ""


@pytest.mark.parametrize("question, message", [
    ({"policy": "fifi"}, "unknown policy 'fifi'. The policies are: 2q, "),
    ({"versus": "fifi"}, "unknown policy 'fifi'"),
    ({"frames": 0}, "frames must be a whole number from 1 to 4,096 here, not '0'"),
    ({"frames": "3.5"}, "not '3.5'"),
    ({"frames": 4097}, "from 1 to 4,096"),
    ({"seed": "1 -- /bin/sh"}, "seed must be a whole number"),
    ({"tick": "-1"}, "tick must be a whole number"),
    ({"set": "bits=4"}, "bits is an option of aging and nbit-clock, not of clock"),
    ({"set": "scope=local"}, "scope applies to programs"),
    ({"set": "seed=2"}, "seed is a key of its own"),
    ({"set": "steps=0"}, "unknown option 'steps'. The options are: "),
    ({"set": "ref-on-load=1 -- /bin/sh"}, "unknown option '--'"),
    ({"policy": "aging", "set": "bits=2", "start": "page count\n1 9"}, "or set bits=4"),
    ({"polcy": "fifo"}, "unknown key 'polcy'"),
    ({"mode": "exam"}, "mode must be one of: string, practice, terminal"),
    ({"refs": "1 2\0 3"}, "refs has a NUL character"),
    ({"refs": "(1 2) x 999999999"}, "passes the limit of 20000 references"),
    ({"refs": "1 " * 20_001}, "passes the limit of 20000 references"),
    ({"refs": " " * 200_000 + "1"}, "refs has 200,001 characters, and the limit here is 200,000"),
    ({"mode": "practice", "refs": "1..129"}, "too long to practise on"),
], ids=lambda each: str(each)[:30])
def test_a_bad_option_or_too_much_input_is_refused_clearly(student, question, message):
    student.ask({"refs": "1 2", **question})
    assert message in student.text("#error")


def test_the_readers_notes_and_idle_keys_are_shown(student):
    student.ask({"policy": "fifo", "tick": 2, "hand": 0, "refs": "Homework 3\n1 2 3"})
    notes = faultline("refs", "--policy=fifo", "--tick=2", "--hand=0", "Homework 3\n1 2 3").stderr
    assert f"{student.text('#notes')}\n" == re.sub("faultline: note: (--)?", "Note: ", notes)
    assert notes.count("\n") == 3


def test_a_note_that_names_a_flag_leads_to_its_field(student):
    question = {"page-size": 16, "start": "VPN PPN\n01 12\n10 25", "refs": "0x104"}
    student.ask(question)
    assert "--base 16" in student.text("#notes") and "field named" in student.text("#flag-key")
    student.ask({**question, "base": 16})
    assert student.find("[name=base]").get_attribute("value") == "16"
    assert student.text("#totals").startswith("0 faults")
    assert not student.find("#flag-key").is_displayed()


@pytest.mark.parametrize("key", ["refs", "policy", "versus", "frames", "set", "start", "format",
                                 "<img src=x>"])
def test_text_stays_text(student, key):
    student.ask({"refs": "1", key: "<img/src=x/onerror=alert(1)></textarea>"})
    assert re.search("[<>]", student.text("#error"))
    assert not student.driver.find_elements("css selector", "img")
