"""A fault of the host is never the student's: the grader stops, and gives no score."""

import shutil

import pytest

from course_support import grade, handout, outputs, submit
from host_support import guest_tool, limited, stand_ins
from support import faultline

QEMU = shutil.which("qemu-system-i386")
STOPPED = "grading stopped, for a reason outside the work being graded"
ON_THE_MMU = ["--only", "clock: on the MMU"]

BROKEN = {
    "QEMU does not start": ("qemu-system-i386", "echo no BIOS >&2; exit 1", "no BIOS"),
    "QEMU is killed": ("qemu-system-i386", "kill -KILL $$", "something on the host ended it"),
    "the host's compiler fails": ("cc", "echo no cc1 >&2; exit 1", "no cc1"),
    "the guest's compiler fails on one of our files": (
        "i686-elf-gcc", 'case "$*" in *mm/swap.c*) echo internal compiler error; exit 1 ;; esac\n'
        f'exec {guest_tool("gcc")} "$@"', "internal compiler error"),
}


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = handout(tmp_path_factory.mktemp("solved") / "lab", 2)
    submit(folder / "mm/policy", 2)
    assert outputs(grade(*ON_THE_MMU, root=folder)) == {}
    return folder


def assert_stopped(done, cause):
    assert (done.returncode, done.stdout) == (125, ""), done.stdout + done.stderr
    assert STOPPED in done.stderr and cause in done.stderr, done.stderr


@pytest.mark.parametrize("fault", BROKEN)
def test_in_a_handout(fault, solved, tmp_path):
    name, script, cause = BROKEN[fault]
    for source in "mm/swap.c", "tools/reader/text.c":  # so that each compiler has work to do
        (solved / source).touch()
    environment = stand_ins(tmp_path, {"i686-elf-ar": f'exec {guest_tool("ar")} "$@"',
                                       name: script})
    assert_stopped(faultline("grade", *ON_THE_MMU, root=solved, env=environment), cause)


def test_too_little_memory(solved):
    assert_stopped(limited("-v 150000", "grade", 2, *ON_THE_MMU, "--submission", solved),
                   "ulimit -v")


def test_a_class_gets_no_marks(tmp_path):
    submit(tmp_path / "class/one", 2)
    name, script, cause = BROKEN["QEMU does not start"]
    done = faultline("grade", 2, *ON_THE_MMU, "--class", tmp_path / "class", "--output",
                     tmp_path / "marks.csv", env=stand_ins(tmp_path / "bin", {name: script}))
    assert_stopped(done, cause)
    assert not (tmp_path / "marks.csv").exists()


def test_a_passing_shortage_costs_nothing(solved, tmp_path):
    environment = stand_ins(tmp_path, {"qemu-system-i386": f"""
        mkdir {tmp_path}/failed 2>/dev/null && echo cannot allocate memory >&2 && exit 1
        exec {QEMU} "$@"
    """})
    assert outputs(grade(*ON_THE_MMU, root=solved, env=environment)) == {}
    assert (tmp_path / "failed").exists()


def test_a_triple_fault_is_still_the_students(tmp_path):
    submit(tmp_path, 2, clock__choose_victim="""
        static const char nothing[10];
        __asm__ volatile("lidt %0; int3" : : "m"(nothing));
        return 0;""")
    [said] = outputs(grade(2, *ON_THE_MMU, "--submission", tmp_path)).values()
    assert "triple fault" in said
