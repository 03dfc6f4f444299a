"""A shared server: ulimit, noexec folders, a locale that is not UTF-8, and an old Python."""

import json
import os
import shutil
import sys

import pytest

from course_support import submit
from host_support import limited, stand_ins
from launcher.host import limits
from support import BELADY, ROOT, built, execute, faultline, json_of


@pytest.fixture(autouse=True)
def nothing_to_build():
    for target in "build/kernel/fifo.elf", "build/user/replay", "build/user/sequential":
        built(target)
    json_of("refs", "--policy=fifo", "1")


def scan(pages, *flags):
    return ["run", "--policy=fifo", "--frames=16", *flags, "sequential", pages]


@pytest.mark.parametrize("limit", ["-v 500000", "-d 400000", "-f 4096", "-n 32", "-s 512", "-t 20"])
def test_a_string_and_a_program_fit_in_tight_limits(limit):
    done = limited(limit, "refs", "--json", "--policy=fifo", BELADY)
    assert json.loads(done.stdout)["faults"] == 9, done.stderr
    assert "all correct" in limited(limit, *scan(64)).stdout


@pytest.mark.parametrize("limit, words, status", [
    ("-v 120000", ["refs", "--policy=fifo", "1"], 125),
    ("-f 16", ["refs", "--policy=fifo", "1"], 125),
    ("-f 4096", scan(64, "--swap=8M"), 125),
    ("-f 4096", scan(2000), 137),
])
def test_a_limit_that_is_too_tight_is_named(limit, words, status):
    done = limited(limit, *words)
    assert done.returncode == status and f"ulimit {limit[:2]}" in done.stderr, done.stderr


@pytest.mark.parametrize("line, files, jobs", [
    ("0::/a/b", {"a/cpu.max": "50000 100000", "a/b/cpu.max": "max 100000"}, 1),
    ("0::/", {"cpu.max": "max 100000", "memory.max": 768 << 20}, 3),
    ("0::/", {"pids.max": 100}, 4),
    ("3:cpu:/", {"cpu/cpu.cfs_quota_us": 150000, "cpu/cpu.cfs_period_us": 100000}, 2),
    ("3:cpu:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 8),
])
def test_a_container_gets_as_many_jobs_as_fit(line, files, jobs, tmp_path, monkeypatch):
    for name, text in {"own": line, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(limits, "CGROUPS", tmp_path)
    monkeypatch.setattr(limits, "OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8))
    assert limits.jobs() == jobs


def with_mount(how, folder, script, **options):
    """Runs a script where the folder, its $0, is a new file system with these options."""
    folder.mkdir()
    unshare = ["unshare", "--mount", "--map-root-user", "sh", "-c"]
    if execute(*unshare, 'mount -t tmpfs none "$0"', folder).returncode:
        pytest.skip("this host allows no private mounts")
    return execute(*unshare, f'mount -t tmpfs -o {how} none "$0" && {script}', folder, **options)


@pytest.mark.parametrize("size, words", [
    ("16k", "refs --policy fifo 1 2 3"),  # the archive of programs
    ("8k", "refs --policy fifo 1..9000"),  # what the reader writes
    ("6m", "run --policy fifo --frames 16 sequential 4000 1"),  # the swap disk
])
def test_a_full_temporary_folder_is_named(size, words, tmp_path):
    """With a limit on open files, the disks are not kept in memory."""
    done = with_mount(f"size={size}", tmp_path / "tmp",
                      f"ulimit -n 90; TMPDIR=$0 tools/faultline {words}", cwd=ROOT)
    assert done.returncode == 125
    assert done.stderr.startswith(f"faultline: the temporary folder {tmp_path}/tmp is full: ")


def test_an_output_on_a_full_disk_is_named_and_the_old_file_is_kept(tmp_path):
    done = with_mount("size=8k", tmp_path / "out", "echo old > $0/t; tools/faultline run --policy "
                      "fifo --trace $0/t sequential 400; cat $0/t; ls -A $0", cwd=ROOT)
    assert done.stderr == f"faultline: {tmp_path}/out/t: No space left on device\n"
    assert done.stdout.endswith("old\nt\n")


def test_grading_with_a_noexec_temporary_folder(tmp_path):
    done = with_mount("noexec", tmp_path / "tmp", 'TMPDIR=$0 tools/faultline grade 2 --only ties '
                      f'--submission {submit(tmp_path / "work", 2)}', cwd=ROOT,
                      env={**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache")})
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_checkout_in_a_noexec_home(tree, tmp_path):
    done = with_mount("noexec", tmp_path / "home", 'cp -r . "$0/copy" && XDG_CACHE_HOME=$0 sh '
                      f'"$0/copy/tools/faultline" sim --policy fifo "{BELADY}"', cwd=tree,
                      env={**os.environ, "TMPDIR": str(tmp_path)})
    assert "9 faults" in done.stdout, done.stderr


@pytest.mark.parametrize("locale", ["C", "de_DE.ISO-8859-1"])
def test_a_locale_that_is_not_utf8(locale, tmp_path):
    execute("localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE.ISO-8859-1",
            check=True)
    environment = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": locale, "PYTHONUTF8": "0",
                   "PYTHONCOERCECLOCALE": "0"}
    (tmp_path / "Übung").write_text(f"# Übung → 1\n{BELADY}\n")
    for words in (["refs", "--explain", "--file", "Übung"], scan(20), ["compare", BELADY],
                  ["policies"], ["quiz", "--seed=3"], ["handout", "lab", 2],
                  ["report", "--output=page.html", BELADY], ["grade", 2, "--only=ties"]):
        done = faultline(*words, env=environment, cwd=tmp_path, text=False)
        said = (done.stdout + done.stderr).replace("Übung".encode(), b"")
        assert done.returncode == 0 and said.isascii() and b"\\x" not in said, said


@pytest.mark.parametrize("newer", ["python3", "python3.12", None])
def test_an_old_python_gives_way_or_gets_one_message(newer, tree, tmp_path):
    old = "exit 1"  # which is how it answers the question of its version
    stand_ins(tmp_path / "system", {"python3": old})
    stand_ins(tmp_path / "mine", {newer: f'exec {sys.executable} "$@"'} if newer else {})
    script = tree / "tools/faultline"
    script.write_text(script.read_text().replace("/usr/bin/python3", f"{tmp_path}/system/python3"))
    done = execute(shutil.which("sh"), script, "--version",
                   env={"PATH": f"{tmp_path}/system:{tmp_path}/mine"})
    if newer:
        assert done.stdout.startswith("faultline ") and not done.stderr
    else:
        assert done.returncode == 125 and done.stderr.count("\n") == 1 and "3.9" in done.stderr
