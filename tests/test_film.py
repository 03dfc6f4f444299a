"""Pictures of memory: the film of `faultline report`, and the live one of the web page."""

import json
import re
import time

import pytest

from browser_support import ENTER, PHONE, PROJECTOR, RIGHT, Reader
from launcher.report import recording
from support import built

THRASHING = ["--frames", 32, "--run", "copies", 4, "worker", 16, 4, 20]
AS_ROWS = """return film.pictures.map(({ frames }) => framesIn(frames).flatMap((each, frame) =>
    each.state === "free" ? [] : [[frame, each.state, each.pid, each.page, each.r, each.m,
                                   each.hand]]));"""


@pytest.fixture
def reader(driver, tmp_path):
    with Reader(driver, tmp_path / "film.html") as someone:
        yield someone


def listed_frames(output):
    """Each list that the kernel's `frames` has given, as rows like those of AS_ROWS."""
    return [[[int(frame), state.strip(), int(pid), int(page, 16) >> 12, int(r), int(m),
              int("hand" in rest)] for frame, state, pid, page, r, m, rest in
             re.findall(r"(?m)^ *(\d+) (.{8}) +(\d+) (\w+) (\d) (\d)(.*)", text)]
            for text in output.split("FRAME ")[1:]]


@pytest.mark.parametrize("policy", ["clock", "enhanced-clock"])
def test_pictures_along_the_way_and_the_last_are_the_kernels_own_frames(reader, policy):
    facts = reader.open("--policy", policy, "--frames", 24, "--run", built("build/linux/blamed"),
                        "frames", 12)
    lists, pictures = listed_frames(facts["stdout"]), reader.script(AS_ROWS)
    assert len(lists) == 14 and len({str(each) for each in lists}) >= 12
    assert {(r, m) for each in lists for *_, r, m, _ in each} == {(0, 0), (0, 1), (1, 0), (1, 1)}
    in_order = iter(pictures)
    assert all(each in in_order for each in lists) and pictures[-1] == lists[-1]
    last = reader.script("return film.pictures.at(-1)")
    assert [last[key] for key in ("time", "busy", "faults")] == [
        facts[key] for key in ("elapsed_ns", "cpu_ns", "faults")]


def test_a_film_repeats_and_shows_each_wait_for_as_long_as_it_lasts(reader):
    facts = reader.open(*THRASHING)
    pictures = reader.script("return film.pictures")
    reader.open(*THRASHING)
    assert pictures == reader.script("return film.pictures")

    def share(holds):
        return sum(each["time"] - before["time"] for before, each in zip(pictures, pictures[1:])
                   if holds(each)) / facts["elapsed_ns"]

    runs = share(lambda each: any(state == "running" for _, _, state, _ in each["processes"]))
    assert runs == pytest.approx(facts["cpu_utilisation"], abs=0.02)
    assert share(lambda each: each["queued"]) == pytest.approx(
        (facts["disk_reads"] + facts["disk_writes"]) * 8e6 / facts["elapsed_ns"], abs=0.02)


def test_it_plays_pauses_steps_and_is_dragged(reader):
    def place():
        return reader.script("return film.place")

    facts = reader.open(*THRASHING)
    reader.press("f]]]]][")
    assert place() == 4 and reader.sees("#film-picture")
    reader.press("p")
    while place() < 10:
        assert reader.text("#film-verb") == "Pause"
    reader.press("p")
    paused = place(), reader.text("#film-position")
    reader.find("#film-time").click()  # in its middle
    assert reader.script("return film.time / film.span.to") == pytest.approx(0.5, abs=0.02)
    assert (place(), reader.text("#film-position")) != paused
    assert "32 frames, 0 free" in reader.text("#film") and reader.text("dd.disk")
    assert re.search(r"[2-5]", reader.text("dd.paging"))
    reader.pointer().drag_and_drop_by_offset(reader.find("#film-time"), 400, 0).perform()
    assert reader.text("#film-position").endswith(f": {facts['faults']} faults")
    reader.find("#event").click()
    reader.press(RIGHT)  # to the first event, which the film follows
    assert place() < 2


def test_it_stays_within_its_place_with_many_frames_and_processes(reader):
    crowd = ["copies", 50, "sleep", 1]
    reader.open("--frames", 5000, "--run", "together", *crowd, "+", *crowd)
    for size in PROJECTOR, PHONE:
        with reader.window(size):
            reader.script("film.stopAt(film.span.to * 0.8); byId('film-picture').scrollIntoView()")
            assert re.match(r"10\d in all", reader.text("dd.waiting"))
            assert "One frame in every 2: 2,500 frames" in reader.text("#film")
            assert all(map(reader.sees, [".memory", ".picture dl", ".picture .meter"]))
            assert reader.script("return document.documentElement.scrollWidth <= innerWidth")


def test_a_long_film_is_thinned_evenly_and_keeps_its_end():
    times = [round(1e6 * 1.001 ** step) for step in range(10_000)]
    pictures = [b'{"time":%d,"busy":0}' % each for each in times]
    kept = [json.loads(each)["time"] for each in recording.evenly_spaced(pictures)]
    assert kept == sorted(set(kept)) and kept[-1] == times[-1]
    assert sum(each < times[-1] / 100 for each in kept) == recording.MOST_PICTURES / 100


# ---- Live ----

def await_cpu(student, holds, seconds=1):
    """Until the figure of each of so many seconds in a row is as wanted."""
    since = began = time.monotonic()
    while time.monotonic() - since < seconds:
        assert time.monotonic() - began < 90, student.text("#machine")
        if not holds(int(student.text(".meter output").rstrip("%") or 0)):
            since = time.monotonic()
        time.sleep(0.1)


def add_workers(student, count, last_pid):
    for _ in range(count):
        student.click("#add-worker")
    student.await_text("#screen", f"live-worker is pid {last_pid}\n")


def test_cpu_use_falls_as_workers_are_added_and_comes_back_as_they_end(student):
    student.open("mode=terminal&frames=64")
    student.press("half a line")
    add_workers(student, 3, 4)
    await_cpu(student, lambda cpu: cpu >= 45)
    add_workers(student, 4, 8)
    await_cpu(student, lambda cpu: cpu <= 25, seconds=2)
    assert student.text("dd.paging") and student.text("dd.disk")
    for _ in range(4):
        student.click("#end-worker")
    student.await_text("#screen", "kill 5\n")
    await_cpu(student, lambda cpu: cpu >= 45)


def test_under_load_control_it_stays_up(student):
    student.open("mode=terminal&frames=64&set=load-control=1&run=" + "live-worker+%26%0A" * 7)
    student.await_text("#screen", "live-worker is pid 8\n")
    await_cpu(student, lambda cpu: cpu >= 45, seconds=3)
    assert len(re.findall(r"\d+", student.text("dd.suspended"))) >= 3


def test_a_scene_needs_no_typing(student):
    student.open("mode=terminal&policy=fifo")
    student.click("#rows-scene")
    student.await_text("#screen", "by rows, all correct")
    assert "fifo, 16 frames" in student.text("#screen") and "run=time" in student.driver.current_url


def test_ctrl_c_drops_what_a_link_has_still_to_type(student):
    student.open("mode=terminal&run=echo+'<b>%03'%0Alive-worker%0Aecho+never")
    student.await_text("#machine dl", "live-worker")
    student.press_with_control("c")
    student.press(f"hello{ENTER}")
    student.await_text("#screen", "Hello, world!")
    assert "\n<b>" in student.text("#screen") and "never" not in student.text("#screen")
