"""What the host must have, as tools/packages.txt lists it, and how to install what it lacks."""

from __future__ import annotations

import contextlib
import functools
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from launcher.errors import ToolError
from launcher.host import scratch, tree

# How each system installs a package, in the order of the list's columns.
SYSTEMS = {
    "debian": "sudo apt-get install --no-remove --no-install-recommends",
    "fedora": "sudo dnf install",
    "arch": "sudo pacman -S --needed",
    "macos": "brew install",
}

REMARKS = {"gdb": " (with support for i386 and XML, and Python 3.9 or later inside)"}
GDB_CHECK = ("python import sys; assert sys.version_info >= (3, 9); "
             "assert '--without-expat' not in gdb.execute('show configuration', to_string=True); "
             "gdb.execute('set architecture i386')")


class Need(NamedTuple):
    group: str
    kind: str
    names: list[str]  # any one will do, and the first is best
    columns: dict[str, str]

    @property
    def title(self) -> str:
        return " or ".join(self.names) + REMARKS.get(self.kind, "")

    def packages(self, system: str) -> list[str]:
        choices = self.columns[system].rstrip("?").partition("|")[0].split("/")
        chosen = choices[0] if os.uname().machine in ("x86_64", "i686") else choices[-1]
        return [] if chosen == "-" else chosen.split(",")

    def locate(self) -> str | None:
        """Where it is on this host, if anywhere."""
        return next(filter(None, map(PROBES[self.kind], self.names)), None)


def locate_module(name: str) -> str | None:
    import importlib.util

    found = importlib.util.find_spec(name)
    return os.path.dirname(found.origin) if found and found.origin else None


def locate_header(name: str) -> str | None:
    with contextlib.suppress(OSError):
        compiler = shlex.split(os.environ.get("HOST_CC", "cc"))
        done = subprocess.run([*compiler, "-M", "-xc", "-"], input=f"#include <{name}>\n",
                              text=True, errors="replace", capture_output=True)
        return next((word for word in done.stdout.split() if word.endswith(f"/{name}")), None)
    return None


def locate_i386_compiler(name: str) -> str | None:
    """Being there is not enough: an ARM host's gcc and Apple's cannot link a guest's program."""
    compiler = shutil.which(os.environ["CROSS"] + "gcc" if "CROSS" in os.environ else name)
    if not compiler:
        return None
    with scratch.folder() as folder:
        done = subprocess.run([compiler, "-m32", "-nostdlib", "-static", "-xc", "-", "-lgcc",
                               "-Wl,--build-id=none"], cwd=folder, capture_output=True,
                              input=b"long long n, d; void _start(void) { n /= d; }")
    return None if done.returncode else compiler


def locate_gdb(name: str) -> str | None:
    """It runs our extension in a Python of its own, which can be older than ours."""
    gdb = shutil.which(name)
    works = gdb and not subprocess.run([gdb, "-nx", "-batch", "-ex", GDB_CHECK],
                                       stdin=subprocess.DEVNULL, capture_output=True).returncode
    return gdb if works else None


def locate_file(pattern: str) -> str | None:
    return next(map(str, Path("/usr").glob(pattern)), None)


def locate_grub_file(pattern: str) -> str | None:
    """GRUB's files share a prefix with its program, which may be a link, as it is in Homebrew."""
    program = need_for("grub-mkrescue").locate()
    prefixes = [Path(program).resolve().parents[1], Path(program).parent.parent] if program else []
    found = (file for prefix in prefixes for file in prefix.glob(pattern))
    return next(map(str, found), None) or locate_file(pattern)


PROBES: dict[str, Callable[[str], str | None]] = {
    "program": shutil.which, "i386": locate_i386_compiler, "module": locate_module,
    "header": locate_header, "gdb": locate_gdb, "file": locate_file, "grub": locate_grub_file,
}


@functools.cache
def needs() -> list[Need]:
    found = []
    for line in (tree.SOURCE / "tools/packages.txt").read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            group, probe, *columns = line.split()
            kind, _, name = probe.partition(":")
            names = name.split("|")
            found.append(Need(group, kind, names, dict(zip(SYSTEMS, columns))))
    return found


def need_for(name: str) -> Need:
    return next(need for need in needs() if name in need.names)


def this_system() -> str | None:
    if sys.platform == "darwin":
        return "macos"
    with contextlib.suppress(OSError):
        for line in Path("/etc/os-release").read_text("utf-8").splitlines():
            key, _, value = line.partition("=")
            for word in value.strip("\"'").split() if key in ("ID", "ID_LIKE") else []:
                if word in SYSTEMS:
                    return word
    return None


def install_line(wanted: Iterable[Need], system: str) -> str:
    """Empty if the system has no package for any of them."""
    names = dict.fromkeys(name for need in wanted for name in need.packages(system))
    wheels = [name.removeprefix("pip:") for name in names if name.startswith("pip:")]
    native = [name for name in names if not name.startswith("pip:")]
    pip = f"{shlex.quote(sys.executable)} -m pip install --user"
    steps = (SYSTEMS[system], native), (pip, wheels)
    return " && ".join(" ".join([start, *words]) for start, words in steps if words)


def require(name: str) -> str:
    """Where a listed program, module or header is. If nowhere, the error says how to get it."""
    need = need_for(name)
    place = need.locate()
    if place:
        return place
    system = this_system()
    line = system and install_line([need], system)
    fix = f"Install it with: {line}" if line else "`faultline doctor` says what to install"
    raise ToolError(f"{name}{REMARKS.get(need.kind, '')} is missing. {fix}")


def find_program(name: str) -> str:
    """Like require, but the usual case costs nothing."""
    return shutil.which(name) or require(name)


def find_qemu() -> str:
    return find_program("qemu-system-i386")


def linux_compiler() -> str:
    """The command that builds a program for i386 Linux here, or would once it is installed."""
    cross = "i686-linux-gnu-gcc"
    return "gcc -m32" if not shutil.which(cross) and locate_i386_compiler("gcc") else cross


def require_compilers(guest: bool) -> None:
    """After a failed build: if a missing tool is the cause, raises the error that names it."""
    if "HOST_CC" not in os.environ:
        require("cc")
        if locate_header("stddef.h"):  # the compiler's own, so a broken compiler finds none
            require("stdio.h")
            require("zlib.h")
    if guest:
        require("i686-elf-gcc" if this_system() == "macos" else "i686-linux-gnu-gcc")


if __name__ == "__main__":  # for tools/setup: the first name of each need that is met
    print(*(need.names[0] for need in needs() if need.group in sys.argv[1:] and need.locate()))
