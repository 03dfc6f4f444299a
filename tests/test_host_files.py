"""A tree that has been through Windows or a ZIP file, or that has strays beside its sources."""

import shutil

from course import bench
from support import BELADY, GIT, committed_copy, execute, json_of, make, output_of

STRAYS = ["._{}{}", ".#{}{}", "{} 2{}", "{} - Copy{}", "{}(1){}", "{}.orig{}", "{}_LOCAL_41{}",
          "{}.sync-conflict-20260101{}", "{}{}~", "{}{}:Zone.Identifier"]
BESIDE = ["mm/policy/clock.c", "mm/pool.c", "mm/kit/queue.c", "boot/entry.S", "lib/string.c",
          "user/sort.c", "user/runtime/io.c", "tools/reader/text.c", "mk/sim.mk",
          "tools/launcher/commands/sim.py"]


def test_git_on_windows_keeps_the_line_ends(tmp_path):
    origin = committed_copy(tmp_path / "origin")
    execute(*GIT, "clone", "--config", "core.autocrlf=true", origin, tmp_path / "clone", check=True)
    for name in "tools/faultline", "Makefile", "boot/grub.cfg", "labs/templates/run_autograder":
        assert b"\r" not in (tmp_path / "clone" / name).read_bytes()


def test_a_handout_with_crs_and_no_modes_works(tmp_path):
    """Every file is compiled anew, so this also tries CFLAGS that the guest must override."""
    folder = tmp_path / "lab 2"
    output_of("handout", folder, 2)
    for file in filter(lambda path: path.is_file() and path.suffix != ".png", folder.rglob("*")):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
        file.chmod(0o644)
    done = make("run", "CFLAGS=-O0 -g0 -m64 -fPIC -fstack-protector-all", root=folder)
    assert "15 faults in 20 references" in done.stdout and not done.stderr, done.stderr
    graded = execute(folder / "tools/faultline", "grade", "--only", "ties")
    assert graded.returncode == 1 and "not written" in graded.stdout, graded.stderr


def test_strays_are_passed_over(tree, tmp_path):
    listings = [("policies",), ("--help",), ("run", "--help")]
    before = [output_of(*words) for words in listings]
    bench.lend_build(tree)
    for file in map(tree.joinpath, BESIDE):
        for form in STRAYS:
            file.with_name(form.format(file.stem, file.suffix)).write_bytes(b"\0\5\26\7\xff junk")
    (tree / "mm/.#frame.c").symlink_to("ada@host.4242")  # Emacs's lock
    shutil.copytree(next(tree.glob("labs/2-*")), tree / "labs/2-copy (1)")

    done = make("--jobs=2", "all", "lint-format", root=tree)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")
    assert [output_of(*words, root=tree) for words in listings] == before
    assert json_of("refs", "--policy=fifo", BELADY, root=tree)["faults"] == 9
    output_of("handout", tmp_path / "out", 2, root=tree)
    assert not [file for file in (tmp_path / "out").rglob("*")
                if file.is_file() and file.read_bytes().endswith(b"\xff junk")]
