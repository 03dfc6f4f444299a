"""What was written for a release still works: policies, mechanisms, observers and lab.ini files."""

import re
import shutil
import subprocess

import pytest

from course import bench, labs, moved
from support import ROOT, copy_tree, faultline, json_of

# They include headers by their released names. No solution may be in tests/, which tarballs have.
EXTENSIONS = [*ROOT.glob("tests/released/*.c"), *ROOT.glob("labs/solutions/released/*.c")]

# Each released lab.ini that cuts the core, from `files` to the end of [cut].
HEADS = {
    3: """files = mm/fault.c mm/evict.c mm/page_out.c mm/page_in.c
keep = soft_fault gather_cluster
[cut]
mm/fault.c = page_fault
mm/evict.c = evict
mm/page_out.c = page_out
mm/page_in.c = read_from_swap
""",
    4: """files = mm/cow.c
[cut]
mm/cow.c = cow_share cow_unshare
""",
    5: """files = mm/working_set.c mm/load_control.c
keep = stamp_of frames_needed
guard = working_sets_kept
[cut]
mm/working_set.c = working_set_contains working_set_forget working_set_note working_set_tick
mm/load_control.c = choose_who_runs end_turn
""",
    7: """files = mm/page_table.h mm/page_table.c mm/usage_bits.c kernel/trap.c
[cut]
mm/page_table.h = directory_walk
mm/page_table.c = directory_activate pte_create pte_set
mm/usage_bits.c = any_entry_has take_bit
kernel/trap.c = decode_fault
""",
    8: """files = mm/page_in.c mm/fault.c mm/mapping.c mm/write_back.c
keep = uses_frames_of_object unlink_mapping
[cut]
mm/page_in.c = at_home page_find_in_memory
mm/fault.c = map_page
mm/mapping.c = unmap mapping_remove frame_vacate
mm/write_back.c = write_back_range
""",
}


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    root = copy_tree(tmp_path_factory.mktemp("released") / "tree")
    bench.lend_build(root)
    return root


def test_mechanisms_and_observers_build_with_no_warning_and_run(tree):
    added = [shutil.copy(path, tree / "mm/mechanism") for path in EXTENSIONS]
    done = faultline("run", "hello", root=tree)
    answer = json_of("run", "--frames", 64, "--set", "drop-behind=4", "--set", "count-loads=1",
                     "sequential", 400, 2, root=tree)
    for path in added:
        (tree / path).unlink()
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    assert answer["dropped_behind"] > 700 and answer["notes"] == [f"{answer['faults']} loads"]


def test_one_include_brings_in_all_that_is_offered():
    text = re.sub("#include .*", "", (ROOT / "tests/released/offered.c").read_text())
    text = '#include "mm/mechanism.h"\n' + re.sub(
        r"(?s)(static void observe|OBSERVER)\(.*?\n};?\n|, counting|static uint64_t loads;",
        "", text)
    subprocess.run(["cc", "-I", ROOT, "-Werror", "-fsyntax-only", "-xc", "-"], input=text,
                   text=True, check=True)


@pytest.mark.parametrize("number", HEADS)
def test_a_lab_file_still_makes_a_handout(tree, tmp_path, number):
    test = "[test boots]\npoints = 1\ncommand = run --policy clock hello\n"
    (tree / labs.find(str(number)).folder / "lab.ini").write_text(
        f"[lab]\ntitle = Released\n{HEADS[number]}{test}")
    done = faultline("handout", tmp_path / "lab", number, root=tree)
    assert done.returncode == 0, done.stderr
    stubs = [name for folder in ("mm", "kernel")
             for path in tmp_path.glob(f"lab/{folder}/**/*.[ch]")
             for name in re.findall(rf"(\w+) in \S+ {labs.UNWRITTEN}", path.read_text())]
    cut = re.sub(r"\S+ =", "", HEADS[number].partition("[cut]")[2]).split()
    assert sorted(stubs) == sorted(moved.NAMES_NOW.get(name, name) for name in cut)


def test_each_renamed_function_leads_to_one_that_exists():
    for old, new in moved.NAMES_NOW.items():
        name, file = moved.function_now(old, "mm/fault.c")
        assert name == new and new in moved.functions_in(file), old


def test_a_policy_with_its_own_option_for_ticks(tree):
    """Such as a copy of the released clock.c."""
    code = (ROOT / "mm/policy/clock.c").read_text().replace("const struct", """
static uint32_t clear_on_tick;
const struct""").replace(".offers_clear_on_tick = true,", """
    .options = {{"clear-on-tick", &clear_on_tick, 0, 1, "1 has each tick clear every R"}},
    .on_tick = pool_clear_referenced, .ticks_only_if = &clear_on_tick, .ticks_to_settle = 1,""")
    (tree / "mm/policy/mine.c").write_text(code)
    victims = [json_of("refs", "--policy", "mine", "--frames", 2, "--set", f"clear-on-tick={on}",
                       "--steps", "1 2 | 1 3", root=tree)["steps"][-1]["victim"] for on in (0, 1)]
    (tree / "mm/policy/mine.c").unlink()
    assert victims == ["1", "2"]
