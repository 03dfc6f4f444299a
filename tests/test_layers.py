"""The shape of mm/: the check of `make lint` can fail, and the manual's picture is true."""

import re

import pytest

import layers
from course import bench
from launcher.host import build
from support import ROOT, copy_tree, make

ARCHITECTURE = (ROOT / "docs/architecture.md").read_text()
CORE = [f"mm/{path.name}" for path in ROOT.glob("mm/*.c")]


def test_each_file_uses_only_those_that_are_drawn_after_it():
    picture = ARCHITECTURE.partition("## The pager's layers")[2].split("```")[1]
    drawn = [f"mm/{name}.c" for row in re.findall(r"^│.{24}(.*)│$", picture, re.MULTILINE)
             for name in row.split()]
    assert sorted(drawn) == sorted(CORE)
    build.make("build/kernel/clock.elf")
    nm = make("--eval=nm: ; @echo $(CROSS)nm", "nm").stdout.strip()
    uses = layers.read_uses(nm, ROOT / "build/guest", CORE)
    assert "mm/evict.c" in uses["mm/frame_obtain.c"]
    assert not [(file, other) for file in CORE for other in uses[file]
                if drawn.index(other) < drawn.index(file)]


def test_the_core_includes_no_mechanism_or_observer():
    for path in ROOT.glob("mm/*.[ch]"):
        assert not re.search(r'#include "(mm/mechanism/|mm/observe/|kernel/)', path.read_text())


def test_the_reading_order_reaches_a_whole_fault_within_the_core():
    steps = "".join(re.findall(r"^\| [123]\. .*", ARCHITECTURE, re.MULTILINE))
    assert all(f"mm/{name}.c" in steps for name in ("fault", "evict", "page_in", "page_out"))
    assert not re.search("mm/(mechanism|observe)", steps + (ROOT / "docs/fault.md").read_text())


@pytest.mark.parametrize("file, code, said", [
    ("mm/swap.c", '#include "mm/evict.h"\nvoid *planted = victim_take;',
     "mm/swap.c uses victim_take of mm/evict.c"),
    ("mm/fault.c", "extern char zero_ahead_mechanism;\nvoid *planted = &zero_ahead_mechanism;",
     "only through mm/mechanism.h"),
    ("mm/evict.c", '#include "mm/observe/string_steps.h"\nvoid *planted = steps_victim;',
     "only through mm/observer.h"),
], ids=["a circle", "a mechanism", "an observer"])
def test_lint_refuses(tmp_path, file, code, said):
    copy = copy_tree(tmp_path / "tree")
    bench.lend_build(copy)
    (copy / file).write_text((copy / file).read_text() + code + "\n")
    done = make("lint-layers", root=copy)
    assert done.returncode != 0 and said in done.stderr, done.stderr
