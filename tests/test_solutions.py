"""The mechanisms of labs/solutions/ need no change to the core. They are also the tests of the
hooks and calls that nothing in mm/mechanism/ uses."""

import shutil

import pytest

import soak
from course import bench
from launcher.host import project
from support import ROOT, built, copy_tree, json_of

SOLUTIONS = [path for path in ROOT.glob("labs/solutions/*.c") if "MECHANISM(" in path.read_text()]
pytestmark = pytest.mark.skipif(not SOLUTIONS, reason="only a checkout has the solutions")


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    root = copy_tree(tmp_path_factory.mktemp("solved") / "tree")
    bench.lend_build(root)
    for path in SOLUTIONS:
        shutil.copy(path, root / "mm/mechanism")
    return root


@pytest.fixture
def run(tree):
    def checked(setting, *words):
        answer = json_of("run", "--set", "check=1", "--set", setting, *words, root=tree)
        assert (answer["frames_in_use"], answer["slots_in_use"]) == (0, 0)
        assert answer["stdout"] == "0\n" or "all correct" in answer["stdout"]
        return answer

    return checked


def equal(case, pages):
    return built("build/linux/equal"), case, pages


def test_they_are_in_no_copy_of_the_project():
    assert not [name for name in project.files() if name.startswith("labs/solutions/")]


def test_pages_that_are_only_read_need_no_frames(run):
    off, on = (run(f"share-pages={word}", "--frames", 32, *equal("zeros", 400))
               for word in ("none", "zeros"))
    assert off["faults"] > 1200 and on["faults"] < 200 and on["zero_shares"] >= 400


def test_equal_pages_are_merged_and_part_again(run):
    off, on = (run(f"share-pages={word}", "--frames", 64, *equal("alike", 200))
               for word in ("none", "equal"))
    assert on["merges"] > 150 and on["cow_copies"] > 20 and on["page_ins"] < off["page_ins"] / 2


def test_a_frame_with_several_neighbouring_pages_is_in_a_cluster_once(run):
    answer = run("share-pages=equal", "--frames", 64, "--set", "cluster=16", *equal("twins", 300))
    assert answer["merges"] > 50 and answer["disk_writes"] < answer["page_outs"]


def test_a_slot_can_have_more_users_than_fit_in_16_bits(run):
    answer = run("share-pages=equal", "--frames", 256, *equal("crowd", 1100))
    assert 64 * answer["merges"] > 1 << 16


@pytest.mark.parametrize("flags", [[], ["--realtime"], ["--fail-writes", "all"]], ids=str)
def test_compressed_pages_need_no_disk(run, flags):
    answer = run("compress=25", "--frames", 32, *flags, "sequential", 100, 3)
    assert answer["compressed"] == answer["page_outs"] > 200
    assert answer["disk_writes"] == 0 and answer["disk_reads"] < 10


@pytest.mark.parametrize("flags", [[], ["--fail-writes", "5,40,41"]], ids=str)
def test_a_cluster_can_be_partly_compressed(run, flags):
    answer = run("compress=25", "--frames", 64, "--set", "cluster=8", "--set", "read-ahead=7",
                 *flags, *equal("mixed", 200))
    assert answer["disk_writes"] > 10 and answer["expanded"] > 100 and answer["read_ahead"] > 100


@pytest.mark.parametrize("number", range(201, 206))
def test_a_short_soak(tree, number):
    also = [["share-pages=equal"], ["compress=25"], ["share-pages=equal", "compress=10"]]
    assert not soak.attempt(number, 300, also[number % 3], tree)[1]
