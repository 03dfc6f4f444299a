"""The web page's TLB, and its screen Translate."""

import pytest

from browser_support import ENTER, LAPTOP, PHONE
from support import json_of, output_of

QUESTION = {"mode": "translate", "address-bits": 14, "page-size": 64, "levels": "3,5", "tlb": "8:2",
            "start": "page frame\n0x2d 0x11", "start-tlb": "set tag frame\n2 1 9",
            "addresses": "0xb47 0x180 0x20"}


def flags_of(fields):
    return [word for key, value in fields.items() if key not in ("mode", "addresses") and value
            for word in (f"--{key}", value)] + [fields["addresses"]]


def test_a_string_shows_its_tlb_as_the_command_does(student):
    student.ask({"policy": "fifo", "tlb": "4:2", "start": "1 2 3", "start-tlb": "3", "step": 4,
                 "set": "tlb-ns=7", "refs": "3 1 5 7 2 3"})
    text = output_of("sim", "--policy", "fifo", "--tlb", "4:2", "--start", "1 2 3", "--start-tlb",
                     3, "3 1 5 7")
    assert "TLB │ H M M M" in " ".join(text.split())
    assert ["TLB", "", "H", "M", "M", "M", "", ""] in student.table()
    assert [row["page"] for row in student.rows("tlb")] == ["·", "·", "7", "5"]
    assert student.sees("#tlb") and "took the entry of page 3" in student.text("#story")
    assert student.script("return !!document.querySelector('.tlb-options [name=\"set tlb-ns\"]')")


def test_a_bad_tlb_is_refused_at_its_field(student):
    student.ask({"tlb": "6:4", "refs": "1"})
    assert student.field("tlb").get_attribute("aria-invalid") and student.sees("#error")
    assert "--" not in student.text("#error")


def test_the_working_is_the_commands_and_a_link_brings_it_back(student):
    student.ask(QUESTION)
    wanted = output_of("translate", *flags_of(QUESTION)).replace(":\n", "\n").split()
    shown = f"{student.text('#machine-title')}. {student.text('#working')}".split()
    assert shown == wanted
    student.put("addresses", "0x3fff")
    student.await_text("#working", "Address 0x3fff")
    student.reload()
    assert "Address 0x3fff" in student.text("#working") and student.link()["levels"] == "3,5"


def test_a_named_machine_hides_the_fields_that_it_settles(student):
    student.ask(QUESTION)
    student.choose("machine", "sv39")
    student.await_text("#machine-title", "sv39")
    assert not student.field("levels").is_displayed() and "levels" not in student.link()
    student.choose("machine", "")
    student.await_text("#machine-title", "A machine with addresses of 32 bits")
    student.reload()
    assert student.field("levels").is_displayed()


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
@pytest.mark.parametrize("field, text", [("levels", "3,6"), ("addresses", "0x4000"),
                                         ("mapped", "x"), ("start-tlb", "page frame\n0x2d 1")])
def test_a_mistake_stands_at_its_field_with_no_flag(student, size, field, text):
    with student.window(size):
        student.ask({**QUESTION, field: text})
        assert student.field(field).get_attribute("aria-invalid")
        assert student.sees("#translate-error") and "--" not in student.text("#translate-error")
        assert student.text("#working") == ""


def reply(student, *texts):
    inputs = student.driver.find_elements("css selector", "#working input")
    assert len(inputs) == len(texts)
    for box, text in zip(inputs, texts):
        box.send_keys(str(text))
    inputs[-1].send_keys(ENTER)


def test_practice_asks_first_marks_each_answer_and_keeps_its_place(student):
    student.ask({"mode": "translate", "exercise": 11, "practise": 1})
    fields = {name: student.field(name).get_attribute("value")
              for name in ("addresses", "address-bits", "page-size", "tlb", "start", "start-tlb")}
    truth = json_of("translate", *flags_of(fields))
    layout, found = truth["layout"], truth["addresses"]
    assert sorted((each["tlb_hit"], each["fault"]) for each in found) == [
        (False, False), (False, True), (True, False)]
    assert "binary" not in student.text("#working") and "2^" not in student.text("#working")

    reply(student, layout["offset_bits"] + 1, layout["page_bits"], layout["tlb_tag_bits"])
    assert student.text("#working .wrong") == (
        f"Wrong. Bits in the offset: {layout['offset_bits']}, not {layout['offset_bits'] + 1}.")
    student.reload()
    student.click("#string-mode")
    student.click("#translate-mode")
    for each in found:
        reply(student, hex(each["page"]), each["offset"], bin(each["tlb_set"]), each["tlb_tag"],
              "Hit" if each["tlb_hit"] else "miss",
              "page fault" if each["fault"] else f"0X{each['physical']:X}")
    reply(student, f"{layout['flat_bytes']:,} bytes")
    assert "You had 21 of 22 right." in student.text("#working")

    student.click("#new-translation")
    assert student.link()["exercise"] != "11" and "replies" not in student.link()
