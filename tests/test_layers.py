"""The shape of mm/: the check of `make lint` can fail, and the manual's picture is true."""

import re
import shlex

import pytest

import layers
from course import bench
from gdb_support import batch
from launcher.host import build
from support import ROOT, copy_tree, make, output_of

ARCHITECTURE = (ROOT / "docs/architecture.md").read_text()
CORE = [f"mm/{path.name}" for path in ROOT.glob("mm/*.c")]


def test_each_file_uses_only_those_that_are_drawn_after_it():
    drawn = [f"mm/{name}.c" for name in
             re.search(r"^fault  .*", ARCHITECTURE, re.MULTILINE)[0].split()]
    assert len(drawn) <= 14
    assert sorted(drawn) == sorted(CORE)
    build.make("build/kernel/clock.elf")
    nm = make("--eval=nm: ; @echo $(CROSS)nm", "nm").stdout.strip()
    uses = layers.read_uses(nm, ROOT / "build/guest", CORE)
    assert "mm/evict.c" in uses["mm/frame_obtain.c"]
    assert not [(file, other) for file in CORE for other in uses[file]
                if drawn.index(other) < drawn.index(file)]


def test_the_core_includes_no_mechanism_or_observer():
    for path in {*ROOT.glob("mm/**/*.[ch]")} - {*ROOT.glob("mm/observe/*")}:
        assert not re.search(r'#include "(mm/mechanism/|mm/observe/|kernel/)', path.read_text())


def test_the_first_evening_names_each_file_that_the_fault_runs():
    page = (ROOT / "docs/reading-order.md").read_text().partition("## Later")[0]
    string = re.search(r'faultline refs (.*)', (ROOT / "docs/fault.md").read_text())[1]
    script = f"source {ROOT / 'tests/fault_files.py'}"
    said = output_of(*batch(["break-fault 1", "continue", "continue", "delete", script]), "refs",
                     *shlex.split(string))
    run = set(re.findall(r"^runs (mm/\S+)", said, re.MULTILINE))
    named = set(re.findall(r"`(mm/\S+)`", page))
    named |= {name.replace(".c", ".h") for name in named}  # which is read first
    assert {"mm/evict.c", "mm/page_in.c"} <= run <= named and set(CORE) <= named


def test_lint_keeps_the_bits_of_an_entry_behind_their_boundary(tmp_path):
    copy = copy_tree(tmp_path / "tree")
    assert make("lint-boundary", root=copy).returncode == 0
    (copy / "mm/sharing/mine.c").write_text("int planted = PTE_DIRTY;\n")
    done = make("lint-boundary", root=copy)
    assert done.returncode != 0 and "mm/sharing/mine.c:1:" in done.stdout


@pytest.mark.parametrize("file, code, said", [
    ("mm/swap.c", '#include "mm/evict.h"\nvoid *planted = victim_take;',
     "mm/swap.c uses victim_take of mm/evict.c"),
    ("mm/fault.c", "extern char zero_ahead_mechanism;\nvoid *planted = &zero_ahead_mechanism;",
     "only through mm/mechanism.h"),
    ("mm/evict.c", '#include "mm/observe/checker.h"\nvoid *planted = &checks_wanted;',
     "only through mm/observer.h"),
], ids=["a circle", "a mechanism", "an observer"])
def test_lint_refuses(tmp_path, file, code, said):
    copy = copy_tree(tmp_path / "tree")
    bench.lend_build(copy)
    (copy / file).write_text((copy / file).read_text() + code + "\n")
    done = make("lint-layers", root=copy)
    assert done.returncode != 0 and said in done.stderr, done.stderr
