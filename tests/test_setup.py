"""tools/setup against a pretend Debian, and what the command says when a tool is missing."""

import json
import re
import shutil

import pytest
from host_support import stand_ins, without
from support import ROOT, execute, faultline, output_of, refusal_of

from launcher.host import packages

EVERYTHING = {name for need in packages.needs()
              for name in re.split("[/|]", need.columns["debian"].rstrip("?"))} - {"gcc-multilib"}
CROSS_PACKAGES = ["gcc-i686-linux-gnu", "binutils-i686-linux-gnu", "libc6-dev-i386-cross"]


def set_up(folder, group, *, lacking, also=(), programs=None, user=0, machine="x86_64", snap=False,
           apt_status=0, sudo='printf "sudo " >>calls; "$@"'):
    """Runs the script with no real package tool in reach. Returns it, and the calls it made."""
    installed = " ".join(f"installed:{name}" for name in EVERYTHING - set(lacking) | set(also))
    stand_ins(folder, {
        "dpkg-query": f"echo '{installed} config-files:xorriso '",
        "apt-cache": f'echo "Package: $2"; echo "Depends: {"snapd" if snap else "libc6"}"',
        "apt-get": f'echo "$DEBIAN_FRONTEND $*" >>calls; exit {apt_status}',
        "sudo": sudo, "id": f"echo {user}", "uname": f"echo {machine}", **(programs or {}),
    })
    for name in "dirname", "env", "grep", "sh", "tr":
        (folder / name).symlink_to(shutil.which(name))
    (folder / "calls").touch()
    done = execute(ROOT / "tools/setup", group, cwd=folder, env={"PATH": str(folder)})
    return done, [line.split() for line in (folder / "calls").read_text().splitlines()]


@pytest.mark.parametrize("group, host", [
    ("test", {"lacking": []}),
    ("run", {"lacking": ["mypy", "gdb", "xorriso", "grub-common"]}),
    ("test", {"lacking": CROSS_PACKAGES, "also": ["gcc-multilib"]}),
    ("run", {"lacking": CROSS_PACKAGES, "programs": {"gcc": "exit 0", "ld": "exit 0"}}),
    ("run", {"lacking": ["qemu-system-x86"], "programs": {"qemu-system-i386": "exit 0"}}),
    ("test", {"lacking": ["chromium", "chromium-driver"], "snap": True}),
    ("test", {"lacking": ["grub-pc-bin"], "machine": "aarch64"}),
    ("run", {"lacking": ["npm", "clang", "lld", "wasi-libc"]}),
    ("test", {"lacking": ["npm"], "programs": {"npm": "exit 0"}}),
])
def test_it_is_silent_when_there_is_nothing_to_install(tmp_path, group, host):
    done, calls = set_up(tmp_path, group, **host)
    assert (done.returncode, done.stdout + done.stderr, calls) == (0, "", [])


@pytest.mark.parametrize("user, first_word", [(0, "noninteractive"), (1000, "sudo")])
def test_it_names_what_is_missing_and_installs_it(tmp_path, user, first_word):
    done, (update, install) = set_up(tmp_path, "", lacking=["make", "xorriso"], user=user)
    assert done.returncode == 0 and "missing: make xorriso\n" in done.stderr
    assert update[-1] == "update" and install[0] == first_word
    assert {"--no-remove", "--no-install-recommends"} < set(install)
    assert install[-2:] == ["make", "xorriso"]


def test_a_gcc_that_cannot_link_for_i386_is_not_enough(tmp_path):
    _, (_, install) = set_up(tmp_path, "run", lacking=CROSS_PACKAGES, programs={"gcc": "exit 1"})
    assert "gcc-i686-linux-gnu" in install


def test_without_root_it_says_what_to_ask_for(tmp_path):
    done, calls = set_up(tmp_path, "run", lacking=["make"], user=1000, sudo="exit 1")
    assert (done.returncode, calls) == (125, [])
    assert "--no-install-recommends make\n" in done.stderr and "without root" in done.stderr


@pytest.mark.parametrize("host, installed", [
    ({}, {"grub-pc-bin", "gdb", "chromium"}),
    ({"machine": "aarch64"}, {"gdb-multiarch", "chromium"}),
    ({"snap": True}, {"grub-pc-bin", "gdb"}),
])
def test_the_packages_suit_the_host(tmp_path, host, installed):
    lacking = {"grub-pc-bin", "gdb", "gdb-multiarch", "chromium"}
    _, (_, install) = set_up(tmp_path, "test", lacking=lacking, **host)
    assert lacking & set(install) == installed


@pytest.mark.parametrize("group", ["gdb", ""])
def test_a_student_gets_the_debugger_that_the_first_lab_needs(tmp_path, group):
    _, (_, install) = set_up(tmp_path, group, lacking=["gdb", "mypy"])
    assert "gdb" in install and "mypy" not in install


@pytest.mark.parametrize("group", ["web", "test"])
def test_the_web_page_gets_its_tools(tmp_path, group):
    _, (_, install) = set_up(tmp_path, group, lacking=["npm", "lld"])
    assert install[-2:] == ["npm", "lld"]


def test_a_failed_install_stops_it(tmp_path):
    done, _ = set_up(tmp_path, "run", lacking=["gcc"], apt_status=100)
    assert done.returncode == 125 and "could not install" in done.stderr


def test_every_package_has_a_column_for_each_system():
    assert all(list(need.columns) == list(packages.SYSTEMS) for need in packages.needs())


@pytest.mark.parametrize("system, start, package", [
    ("debian", "sudo apt-get install", "gcc-i686-linux-gnu"),
    ("fedora", "sudo dnf install", "zlib-devel"),
    ("arch", "sudo pacman -S", "qemu-system-x86"),
    ("macos", "brew install", "i686-elf-gcc"),
])
def test_doctor_has_each_systems_line(system, start, package):
    line = output_of("doctor", "--system", system).splitlines()[1].strip()
    assert line.startswith(start) and package in line.split() and "-" not in line.split()


def test_a_missing_qemu_is_named_with_its_cure(tmp_path):
    environment = without(tmp_path, "qemu-system-i386")
    message = refusal_of("refs", "1 2", status=125, env=environment)
    assert "qemu-system-i386 is missing" in message and "qemu-system-x86" in message
    assert "2 faults" in output_of("sim", "1 2", env=environment)

    assert faultline("doctor").returncode == 0
    done = faultline("doctor", "--json", env=environment)
    [line] = json.loads(done.stdout)["install"]["run"]
    assert done.returncode == 125 and line in message


def test_a_compiler_that_cannot_build_the_guest_does_not_count(tmp_path):
    environment = without(tmp_path, "i686-linux-gnu-gcc", "i686-elf-gcc", "gcc")
    (tmp_path / "gcc").symlink_to(shutil.which("false"))
    done = faultline("doctor", env=environment)
    assert done.returncode == 125 and " gcc-i686-linux-gnu" in done.stdout


def test_a_missing_compiler_is_named(tmp_path_factory, tree):
    environment = without(tmp_path_factory.mktemp("bin"), "cc")
    assert "cc is missing" in refusal_of("sim", "1", status=125, root=tree, env=environment)
