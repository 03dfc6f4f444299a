"""What the kernel prints on its console as it stops (kernel/panic.c), with functions named."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path


def with_function_names(report: str, kernel: Path) -> str:
    addresses = re.findall(r"^  (0x[c-f]\w+)$", report, re.MULTILINE)
    tool = next(filter(None, (shutil.which(f"{prefix}addr2line")
                              for prefix in ("i686-elf-", "i686-linux-gnu-", ""))), None)
    if tool and addresses:
        found = subprocess.run([tool, "-fipse", kernel, *addresses], errors="replace",
                               capture_output=True, env={**os.environ, "LC_ALL": "C"}).stdout
        # A function that was inlined shares its address with its callers. Each gets a line.
        for address, names in zip(addresses, found.replace("\n (inlined by) ", "\t").splitlines()):
            lines = (f"  {address} {name.split(' (')[0]}\n" for name in names.split("\t"))
            report = report.replace(f"  {address}\n", "".join(lines))
    return report.rstrip()


def find(console: bytearray, headline: str, kernel: Path) -> str:
    """The report that follows `headline`, which is panic or stopped. Empty if there is none."""
    text = console.decode(errors="replace").replace("\r", "")
    _, found, report = text.rpartition(f"{headline}: ")
    return with_function_names(report, kernel) if found else ""


def in_brief(report: str) -> str:
    """Its first line, and the innermost of the kernel's functions if it has a backtrace."""
    function = re.search(r"^  0x\w+ (.+)", report, re.MULTILINE)
    return report.splitlines()[0] + (f"; the kernel was in {function[1]}" if function else "")
