"""The command builds what it needs; and `make run`, `make lint` and their neighbours."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from shutil import which

import pytest
from course import bench
from host_support import stand_ins
from support import BELADY, built, faultline, json_of, lend_npm_packages, make, output_of


def test_commands_side_by_side_share_one_build_and_see_edits(tree):
    outer_make = {**os.environ, "MAKEFLAGS": "--dry-run", "POLICY": "lru"}
    (tree / "Makefile").write_text(
        (tree / "Makefile").read_text().replace("POLICY ?= clock", "POLICY ?= mru"))
    with ThreadPoolExecutor(4) as threads:
        answers = list(threads.map(
            lambda flags: json_of("sim", *flags, BELADY, root=tree, env=outer_make),
            [["--policy=fifo"], ["--policy=fifo"], ["--policy=opt"], []]))
    assert [(each["policy"], each["faults"]) for each in answers] == [
        ("fifo", 9), ("fifo", 9), ("opt", 7), ("mru", 7)]

    (tree / "mm/policy/fifo.c").write_text((tree / "mm/policy/lru.c").read_text())
    assert json_of("sim", "--policy=fifo", BELADY, root=tree)["faults"] == 10

    (tree / "mm/policy/fifo.c").write_text("int half_written(\n")
    done = faultline("sim", "--policy=fifo", BELADY, root=tree)
    assert done.returncode == 125 and "mm/policy/fifo.c:1:" in done.stderr
    listing = json_of("policies", "fifo", "opt", root=tree)
    assert (listing["broken"], listing["policies"][0]["name"]) == (["fifo"], "opt")


def test_make_is_asked_again_only_after_a_change(tree, tmp_path):
    environment = stand_ins(tmp_path / "bin", {
        "make": f'echo >>{tmp_path}/asked; exec {which("make")} "$@"'})
    bench.lend_build(tree)
    policy, outside = tree / "mm/policy/fifo.c", tmp_path / "an outside #1.h"
    outside.write_text("")
    policy.write_text(f'#include "{outside}"\n{policy.read_text()}')

    def asks_make():
        (tmp_path / "asked").unlink(missing_ok=True)
        assert json_of("sim", "--policy=fifo", BELADY, root=tree, env=environment)["faults"] == 9
        return (tmp_path / "asked").exists()

    assert asks_make() and asks_make() and not asks_make()  # it builds, then gets a receipt
    for change in (policy.touch, outside.touch, (tree / "mm/mechanism/new.c").touch,
                   (tree / "build/sim/fifo").unlink, (tree / "mk/new.mk").touch):
        change()
        assert asks_make(), change
        asks_make()
        assert not asks_make(), change
    make("CFLAGS=-O0", "build/cflags", root=tree)
    environment = stand_ins(tmp_path / "bin", {"make": "exit 1"})  # which spares the whole build
    assert faultline("sim", "--policy=fifo", BELADY, root=tree, env=environment).returncode == 125


def test_after_an_edit_to_the_pager_a_program_does_not_wait_for_the_fast_kernel(tree, tmp_path):
    environment = stand_ins(tmp_path / "bin", {
        "make": f'echo "$@" >>{tmp_path}/asked; exec {which("make")} "$@"'})
    built("build/fast/clock.elf")
    bench.lend_build(tree)

    def asked_of_make():
        (tmp_path / "asked").write_text("")
        assert json_of("run", "hello", root=tree, env=environment)["exit_status"] == 0
        return (tmp_path / "asked").read_text()

    assert "build/fast/" in asked_of_make()
    (tree / "mm/policy/clock.c").touch()
    assert "build/fast/" in asked_of_make()
    (tree / "mm/evict.c").touch()
    assert "build/fast/" not in asked_of_make() and (tree / "build/kernel/clock.elf").exists()
    asked_of_make()
    assert not asked_of_make()


def test_make_run_shows_fifo_on_the_textbooks_string():
    done = make("run")
    assert done.stdout.startswith("fifo with 3 frames, on the kernel"), done.stderr
    assert "15 faults in 20 references" in done.stdout


def test_make_run_takes_a_policy_frames_and_a_string():
    string = "1' 2 | 3 1 # \"$(error make read it)\" `exit 9` $HOME"
    done = make("run", "POLICY=Not Recently Used", "FRAMES=2", f"REFS={string}")
    assert done.stdout == output_of("refs", "--policy=nru", "--frames=2", string), done.stderr


@pytest.mark.parametrize("file, text, target, complaint", [
    ("kernel/new.c", "static int unused;\n", "build/lint/kernel/new.c.ok", "unused"),
    ("tools/new/new.c", "int same(int n)\n{\n    return n - 1 > 0 && n - 1 > 0;\n}\n",
     "build/lint/tools/new/new.c.ok", "misc-redundant-expression"),
    ("bench/deep/er/new.h", "int   spaced;\n", "lint-format", "new.h"),
    ("labs/new", "#!/bin/sh\nrm $1\n", "lint-shell", "SC2086"),
])
def test_lint_finds_a_new_file(tree, file, text, target, complaint):
    (tree / file).parent.mkdir(parents=True, exist_ok=True)
    (tree / file).write_text(text)
    done = make(target, root=tree)
    assert done.returncode and complaint in done.stdout + done.stderr


@pytest.mark.parametrize("text, complaint", [
    ("export const same = 1 == Number(2);\n", "noDoubleEquals"),
    ("export const half = (number) => number / 2;\n", "implicitly has an 'any' type"),
])
def test_lint_finds_new_javascript(tree, text, complaint):
    lend_npm_packages(tree)
    (tree / "bench/new.js").write_text(text)
    done = make("lint-javascript", root=tree)
    assert done.returncode and complaint in done.stdout + done.stderr


def test_compile_commands_cover_every_c_file(tree):
    assert make("compile_commands.json", root=tree).returncode == 0
    entries = json.loads((tree / "compile_commands.json").read_text())
    flags = {tree / entry["file"]: entry["arguments"] for entry in entries}
    assert set(flags) == set(tree.glob("**/*.c")) and entries[0]["directory"] == str(tree)
    assert "-ffreestanding" in flags[tree / "mm/pool.c"]
    assert "-ffreestanding" not in flags[tree / "tools/sim/sim.c"]
