"""`faultline report`, in headless Chromium. Every page is also held to having no console error,
and to asking for nothing but itself."""

import re
import zlib
from base64 import b64decode

import pytest

import browser
from browser_support import END, HOME, LEFT, RIGHT, Reader
from launcher.report import recording, replay
from support import BELADY, TEXTBOOK, built, json_of, refusal_of

WRITES = "1w 2 3w 4 1 2w 5 1w 2 3 4 5"
SORT = ["--frames", 8, "--set", "tick-ms=2", "--run", "sort", 12]


@pytest.fixture
def reader(driver, tmp_path):
    with Reader(driver, tmp_path / "my report, v2.html") as someone:
        yield someone


def test_stepping_both_ways_shows_the_frames_of_the_json(reader):
    steps = reader.open("--policy", "fifo", TEXTBOOK)["steps"]
    assert steps == json_of("sim", "--steps", "--policy", "fifo", TEXTBOOK)["steps"]
    assert reader.frames() == [None] * 3
    for step in steps:
        reader.press(RIGHT)
        assert reader.frames() == step["frames"]
        words = reader.text("#words")
        assert ("a page fault" in words) == step["fault"]
        assert (f"replaced page {step['victim']} " in words) == ("because" in words) == bool(
            step["victim"])
    for step in reversed(steps[:-1]):
        reader.press(LEFT)
        assert reader.frames() == step["frames"]


def test_keys_buttons_and_links_move_through_the_string(reader):
    reader.open("--policy", "fifo", BELADY)
    for keys, position in [(LEFT, "0 of 12: 0 faults"), (END + RIGHT, "12 of 12: 9 faults"),
                           ("ppp", "7 of 12"), ("n", "10 of 12"), (HOME, "0 of 12")]:
        reader.press(keys)
        assert f"Step {position}" in reader.text("#position")
    for selector, position in ("#strip :nth-child(5)", 5), ("#next", 6), ("#back", 5):
        reader.find(selector).click()
        assert f"Step {position} of" in reader.text("#position")
    browser.open_report(reader.driver, reader.path, "9")
    assert "Step 9 of" in reader.text("#position")


def test_the_totals_wait_for_the_last_reference(reader):
    reader.open("--policy", "aging", "1 2 3 1")  # a tick follows it
    for _ in range(4):
        assert reader.find("#totals").get_attribute("textContent") == ""
        reader.press(RIGHT)
    assert reader.text("#totals").startswith("3 faults in 4 references")
    reader.press(RIGHT)
    assert reader.text("#story").splitlines() == ["The policy changed the count of 3 pages.",
                                                  "The policy cleared the R bit of 3 pages."]


@pytest.mark.parametrize("words, offset, met", [
    (["1 2"], 0, "a page fault"), (["1 2 1"], 0, "had P=1"),
    (["--policy", "lru", "1 2 1"], 0, "a soft fault"),
    (["--page-size", 256, "0x1a4 0x230"], 0x30, "a page fault"),
])
def test_the_walk_leads_from_the_address_to_the_frame(reader, words, offset, met):
    step = reader.open(*words)["steps"][-1]
    reader.press(END)
    text = reader.text("#walk")
    address, _, pde, table, pte, frame, physical = (
        int(each, 16) for each in re.findall(r"0x\w+", text))
    parts = re.findall(r"([01]{10,12}) (directory index|table index|offset) (\d+)", text)
    assert "".join(bits for bits, _, _ in parts) == f"{address:032b}"
    assert [int(number) for _, _, number in parts] == [address >> 22, address >> 12 & 1023, offset]
    assert (pde & 1, table) == (1, pde & ~0xfff)
    assert (frame, physical) == (pte & ~0xfff, frame + offset)
    assert {row["page"]: row["entry"] for row in reader.rows("page-table")}[
        step["page"]] == f"{pte:08x}"
    assert f"frame {step['frame']} is at" in text and met in text
    assert "are the A and D of the page's entry" in reader.text("#panels")


def test_the_hand_the_entries_and_the_swap_disk(reader):
    reader.open(WRITES)
    reader.press(RIGHT * 4)  # clock clears every R, and page 4 replaces the dirty page 1
    assert [(row["page"], row["R"], row["M"], "hand" in row["all"])
            for row in reader.rows("frames")] == [
        ("4", "1", "0", False), ("2", "0", "0", True), ("3", "0", "1", False)]
    one, _, three, four, five = reader.rows("page-table")
    assert (one["entry"], one["P"], one["where"]) == ("00001008", "0", "victim: slot 1")
    assert (three["entry"][-2:], three["A"], three["D"]) == ("47", "0", "1")
    assert (four["entry"][-2:], four["A"], four["where"]) == ("27", "1", "frame 0")
    assert five["entry"] == "00000000"
    assert [row["all"] for row in reader.rows("swap")] == ["1 1 only copy"]
    reader.press(RIGHT)
    assert "Page 1 is read from swap slot 1 into frame 1." in reader.text("#story")
    assert "Page 2 needs no write: it holds only zeros" in reader.text("#story")
    assert reader.rows("swap")[0]["state"] == "up to date"
    reader.press(RIGHT * 3)
    assert reader.rows("swap")[0]["state"] == "out of date"


@pytest.mark.parametrize("words", [
    ["--policy", "aging"], ["--policy", "opt"], ["--policy", "wsclock", "--set", "tau=0"],
    ["--set", "soft-bits=1"],
], ids=" ".join)
def test_the_page_table_agrees_with_the_frames(reader, words):
    facts = reader.open(*words, WRITES)
    while reader.find("#next").is_enabled():
        reader.press(RIGHT)
        entries = {row["page"]: (row["where"].split(",")[0], row["A"], row["D"])
                   for row in reader.rows("page-table") if row["A"] != "–"}
        assert entries == {row["page"]: (f"frame {row['frame']}", row["R"], row["M"])
                           for row in reader.rows("frames") if row["page"] != "·"}
    assert f"{facts['faults']} faults, {facts['page_outs']} page-out" in reader.text("#position")
    swap = reader.find("#swap").rect
    assert swap["y"] == reader.find("#frames").rect["y"]
    assert swap["x"] + swap["width"] <= browser.PROJECTOR["width"]


def test_a_programs_page_has_every_event_that_the_kernel_counted(reader):
    facts = reader.open(*SORT)
    assert facts["faults"] == json_of("run", *SORT[:4], *SORT[5:])["faults"]
    assert reader.text("#position") == f"{facts['faults']} faults in sight"
    counts = reader.driver.execute_script(
        "return [EVICT, OUT, WORKING_SET].map(k => events.kind.filter(e => e === k).length)")
    assert counts[:2] == [facts["replacements"], facts["page_outs"]] and min(counts) > 0
    reader.press(RIGHT)
    assert "a write to page 0xbffff000 faults" in reader.text("#event")  # for the arguments
    reader.press("t")
    assert "per second" in reader.text("#rate-unit")
    assert reader.text("#position") == f"{facts['faults']} faults in sight"


def test_rows_name_their_data_and_a_picked_fault_gives_its_line(reader):
    reader.open("--frames", 16, "--run", built("build/linux/blamed"), "columns", 3)
    written = reader.script("""
        const written = [];
        byId("pages").getContext("2d").fillText = (text, x, y) => written.push([text, y]);
        draw();
        return written.sort((a, b) => b[1] - a[1]).map(([text]) => text);""")
    assert [text for text in written if text in ("code", "tall")] == ["code", "tall"]
    reader.press(RIGHT)
    assert reader.text("#culprit").startswith("Data: stack.")
    reader.script("choose(events.kind.lastIndexOf(WRITE, events.count / 2))")
    assert re.match(r"Data: tall\. Line: blamed\.c:\d+ .*COLUMNS", reader.text("#culprit"))


def test_the_working_set_has_points_inside_a_burst_that_is_shorter_than_a_tick(reader):
    reader.open("--frames", 16, "--set", "tick-ms=1000", "--run", "sequential", 40, 2)
    assert not reader.script("return events.kind.includes(WORKING_SET)")
    sizes = reader.script("return workingSets[0].samples.map((i) => events.number[i])")
    assert sizes == sorted(sizes) and len({size for size in sizes if 16 < size < 40}) >= 10
    assert 40 < sizes[-1] < 48


def test_zooming_and_layers_redraw_a_programs_plots(reader):
    facts = reader.open(*SORT)
    panels = "pages", "rate", "working-set"
    whole = list(map(reader.picture, panels))
    reader.pointer().drag_and_drop_by_offset(reader.find("#rate"), 200, 0).perform()
    assert int(reader.text("#position").split()[0]) < facts["faults"]
    assert not set(map(reader.picture, panels)) & set(whole)
    reader.press("++>-0")
    assert list(map(reader.picture, panels)) == whole
    reader.find("[name=evict]").click()
    assert reader.picture("pages") != whole[0]
    reader.find("#pages").click()
    assert reader.text("#event").startswith("At instruction")


def test_arguments_and_output_stay_text(reader):
    text = "</script><!--<img src=x onerror=alert(1)>$style"
    reader.open("--realtime", "--run", "hello", text)
    assert text in reader.text("#subtitle") and text in reader.text("#texts pre")
    assert not reader.driver.find_elements("css selector", "img")


def test_the_longest_string_to_step_through_and_one_longer(reader):
    longest = [str(number % 7) for number in range(replay.limit("REFERENCES"))]
    reader.open(*longest)
    reader.press(END)
    assert sum(row["P"] == "1" for row in reader.rows("page-table")) == 3
    facts = reader.open(*longest, "0")
    assert reader.text("#position") == f"{facts['faults']:,} faults in sight"


def test_a_crowd_of_events_is_drawn_where_its_pages_are(reader):
    reader.open("--frames", 2, "0 1 " * 4000, "0 2 " * 4000)
    inked = reader.driver.execute_script("""
        const plot = byId("pages"), { xOf } = xScale(view);
        const pen = new OffscreenCanvas(plot.width, plot.height)
          .getContext("2d", { willReadFrequently: true });
        pen.drawImage(plot, 0, 0);
        return [4500, 12500].map((reference) => [0, 1, 2].map((row) =>
          pen.getImageData(xOf(reference), yOfRow(row) - 3, 1, 6).data.some((byte, place) =>
            place % 4 === 0 && byte > 0 && byte < 200)));""")  # darker than the grid
    assert inked == [[True, True, False], [True, False, True]]


def test_events_beyond_the_limit_are_counted_and_not_kept():
    events = recording.Events(most=2)
    for piece in b"a\nb", b"b\nc", b"c\n", b"d\n":
        events.add(piece)
    data = events.data()
    assert (data["eventsKept"], data["eventsInAll"]) == (2, 4)
    assert zlib.decompress(b64decode(data["events"])) == b"a\nbb\nc"


@pytest.mark.parametrize("words, cause", [
    (["1"], "--output"),
    (["--output", "r.png", "1"], "must end in .html"),
    (["--output", "r.html", "--frames", 4, "--run", "hello"], "at least 8 frames"),
    (["--output", "r.html", "--frames", 5000, "1"], "at most 4,096 frames"),
    (["--output", "r.html", "--frames", 4096, *range(5000)], "takes at most 4,882"),
    (["--output", "r.html", "--file", "r.html"], "would overwrite"),
])
def test_a_refusal_keeps_the_earlier_report(tmp_path, words, cause):
    (tmp_path / "r.html").write_text("earlier")
    assert cause in refusal_of("report", *words, cwd=tmp_path)
    assert (tmp_path / "r.html").read_text() == "earlier"


def test_a_start_is_real_and_shown_before_the_first_step(reader):
    reader.open("--start", "page frame R M\n1 7 1 0\n2 4 0 1", "--page-size", 100, "350,")
    assert reader.text("#headline") == "Memory starts with 2 pages."
    assert {row["frame"]: row["page"] for row in reader.rows("frames")} == {"4": "2", "7": "1"}
    assert [(row["P"], row["A"], row["D"], row["where"]) for row in reader.rows("page-table")[:2]
            ] == [("1", "1", "0", "frame 7"), ("1", "0", "1", "frame 4")]
    reader.press(RIGHT)
    assert "physical address is 450" in reader.text("#story")
