"""Other systems' compilers and QEMU, imitated; CFLAGS; and what `doctor` makes of broken tools."""

import json
import shutil
import sys

import pytest

from host_support import guest_tool, stand_ins
from support import BELADY, built, execute, faultline, json_of, make, output_of

QEMU = shutil.which("qemu-system-i386")


def bare_metal_compiler(folder):
    """As i686-elf-gcc: its int32_t is a long, and its assembler takes / for a comment."""
    stand_ins(folder / "hidden", {"as": f"""
        for file; do :; done
        case " $* " in *" --divide "*) ;; *) sed -i '/["#]/!s|/.*||' "$file" ;; esac
        exec {guest_tool("as")} "$@"
    """})
    types = " ".join(f"-U__{name}_TYPE__ '-D__{name}_TYPE__={kind}'"
                     for name, kind in (("INT32", "long"), ("UINT32", "unsigned long")))
    return stand_ins(folder, {
        "i686-elf-gcc": f'touch {folder}/used; exec {guest_tool("gcc")} -B{folder}/hidden/ '
                        f'{types} "$@"',
        "i686-elf-ar": f'exec {guest_tool("ar")} "$@"'})


def test_a_bare_metal_compiler_builds_in_silence(tree, tmp_path):
    environment = bare_metal_compiler(tmp_path / "bin")
    done = make("--jobs=2", "kernel", "programs", "OPTIMISE=-O0 -g0", root=tree,
                env=environment)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")
    assert (tmp_path / "bin/used").exists()
    assert json_of("refs", "--policy=fifo", BELADY, root=tree)["faults"] == 9


def test_an_assembler_that_adds_notes_builds_the_same(tree, tmp_path):
    environment = stand_ins(tmp_path / "bin", {
        "i686-linux-gnu-gcc": f'exec {guest_tool("gcc")} -Wa,-mx86-used-note=yes "$@"'})
    assert make("build/firmware.bin", "build/user/hello", root=tree,
                env=environment).returncode == 0
    assert b".note.gnu.property" in (tree / "build/guest/user/hello.o").read_bytes()
    assert (tree / "build/firmware.bin").read_bytes() == built("build/firmware.bin").read_bytes()
    ours, usual = (execute(guest_tool("readelf"), "--segments", program).stdout
                   for program in (tree / "build/user/hello", built("build/user/hello")))
    assert "LOAD" in usual and ours == usual


def test_a_cross_compiler_without_libgcc_gives_way_to_gcc(tree, tmp_path):
    environment = stand_ins(tmp_path / "bin", {
        "i686-elf-gcc": "echo libgcc.a", "i686-linux-gnu-gcc": "exit 127",
        "gcc": f'echo "$1" >{tmp_path}/first; exec {guest_tool("gcc")} "$@"'})
    assert make("build/guest/mm/pool.o", root=tree, env=environment).returncode == 0
    assert (tmp_path / "first").read_text() == "-m32\n"


def test_on_macos_qemu_opens_files_by_their_names(tmp_path):
    """There, all who open /dev/fd/N share one offset."""
    environment = stand_ins(tmp_path / "bin", {"qemu-system-i386": f"""
        case "$*" in */dev/fd/*) exit 1 ;; esac
        exec {QEMU} "$@"
    """})
    (tmp_path / "sitecustomize.py").write_text(
        "import shutil, subprocess, sys, tempfile\nsys.platform = 'darwin'\n")
    (tmp_path / "a, b").mkdir()
    assert faultline("refs", BELADY, env=environment).returncode == 125
    environment.update(PYTHONPATH=str(tmp_path), TMPDIR=str(tmp_path / "a, b"))
    assert json_of("refs", "--policy=fifo", BELADY, env=environment)["faults"] == 9
    assert "all correct" in output_of("run", "--frames=16", "sort", 32, env=environment)
    assert not list((tmp_path / "a, b").iterdir())


def test_doctor_finds_grub_where_homebrew_keeps_it(tmp_path):
    cellar = tmp_path / "Cellar/i686-elf-grub/2.12"
    stand_ins(cellar / "bin", {"grub-mkrescue": "exit"})
    image = cellar / "lib/i686-elf/grub/i386-pc/kernel.img"
    image.parent.mkdir(parents=True)
    image.touch()
    environment = stand_ins(tmp_path / "bin", {})
    (tmp_path / "bin/grub-mkrescue").symlink_to(cellar / "bin/grub-mkrescue")
    environment["PATH"] = f"{tmp_path}/bin"  # with no compiler there, doctor tries no build
    found = [check["found"] for check in json.loads(
        faultline("doctor", "--json", env=environment).stdout)["checks"]]
    assert str(image) in found


@pytest.mark.parametrize("name, script, said", [
    ("qemu-system-i386", "echo 'could not load PC BIOS' >&2; exit 1", "could not load PC BIOS"),
    ("i686-elf-gcc", 'case "$*" in *.S*) echo "Error: bad expression"; exit 1 ;; esac\n'
                     f'exec {guest_tool("gcc")} "$@"', "bad expression"),
])
def test_doctor_proves_the_tools_by_using_them(name, script, said, tmp_path):
    built("build/kernel/fifo.elf")  # an earlier build must not hide the fault
    done = faultline("doctor", env=stand_ins(tmp_path, {name: script}))
    assert done.returncode == 125 and "ready" not in done.stdout
    assert said in done.stdout.partition("The tools are there, but they do not work")[2]


def test_cflags_reach_both_compilers_and_last_until_the_next_make(tree):
    objects = ["build/guest/mm/pool.o", "build/host/mm/pool.o"]

    def unoptimised():
        return [b" -O0" in (tree / name).read_bytes() for name in objects]

    assert make(*objects, "CFLAGS=-O0", root=tree).returncode == 0
    assert unoptimised() == [True, True]
    for name in objects:
        (tree / name).unlink()
    as_a_command_does = f"from launcher.host import build; build.make(*{objects})"
    execute(sys.executable, "-c", as_a_command_does, cwd=tree / "tools", check=True)
    assert unoptimised() == [True, True]
    assert make(*objects, root=tree).returncode == 0
    assert unoptimised() == [False, False]
