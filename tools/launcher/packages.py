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

from launcher import tree
from launcher.errors import ToolError

# How each system installs a package, in the order of the list's columns.
SYSTEMS = {
    "debian": "sudo apt-get install --no-install-recommends",
    "fedora": "sudo dnf install",
    "arch": "sudo pacman -S --needed",
    "macos": "brew install",
}


class Need(NamedTuple):
    group: str
    kind: str
    names: list[str]  # any one will do, and the first is best
    columns: dict[str, str]

    def packages(self, system: str) -> list[str]:
        choices = self.columns[system].rstrip("?").split("/")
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
                              text=True, capture_output=True)
        return next((word for word in done.stdout.split() if word.endswith(f"/{name}")), None)
    return None


def locate_i386_compiler(name: str) -> str | None:
    """Being there is not enough: an ARM host's gcc and Apple's cannot link a guest's program."""
    compiler = shutil.which(os.environ["CROSS"] + "gcc" if "CROSS" in os.environ else name)
    if not compiler:
        return None
    with tree.scratch_folder() as folder:
        done = subprocess.run([compiler, "-m32", "-nostdlib", "-static", "-xc", "-", "-lgcc",
                               "-Wl,--build-id=none"], cwd=folder, capture_output=True,
                              input=b"long long n, d; void _start(void) { n /= d; }")
    return None if done.returncode else compiler


def locate_file(pattern: str) -> str | None:
    return next(map(str, Path("/usr").glob(pattern)), None)


PROBES: dict[str, Callable[[str], str | None]] = {
    "program": shutil.which, "i386": locate_i386_compiler, "module": locate_module,
    "header": locate_header, "file": locate_file,
}


@functools.cache
def needs() -> list[Need]:
    found = []
    for line in (tree.SOURCE / "tools/packages.txt").read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            group, probe, *columns = line.split()
            kind, _, name = probe.partition(":")
            names = [name] if kind == "file" else name.split("/")
            found.append(Need(group, kind, names, dict(zip(SYSTEMS, columns))))
    return found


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
    need = next(need for need in needs() if name in need.names)
    place = need.locate()
    if place:
        return place
    system = this_system()
    line = system and install_line([need], system)
    cure = f"Install it with: {line}" if line else "`faultline doctor` says what to install"
    raise ToolError(f"{name} is missing. {cure}")


def find_program(name: str) -> str:
    """Like require, but the usual case costs nothing."""
    return shutil.which(name) or require(name)


def find_qemu() -> str:
    return find_program("qemu-system-i386")


def require_compilers(guest: bool) -> None:
    """After a failed build: if a missing tool is the cause, raises the error that names it."""
    if "HOST_CC" not in os.environ:
        for name in "cc", "stdio.h", "zlib.h":
            require(name)
    if guest:
        require("i686-elf-gcc" if this_system() == "macos" else "i686-linux-gnu-gcc")
