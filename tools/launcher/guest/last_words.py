"""What the kernel prints on its console as it stops (kernel/panic.c), with functions named."""

from __future__ import annotations

import re
from pathlib import Path

from launcher.host import binutils

CALLERS_IN_BRIEF = 5


def functions_at(addresses: list[str], kernel: Path) -> dict[str, list[str]]:
    """A function that was inlined shares its address with its callers, so each has a list."""
    found = binutils.run("addr2line", "-fipse", str(kernel), *addresses)
    lines = found.replace("\n (inlined by) ", "\t").splitlines()
    return {address: [name.split(" (")[0] for name in names.split("\t")]
            for address, names in zip(addresses, lines)}


def with_function_names(report: str, kernel: Path) -> str:
    addresses = re.findall(r"(?:^ |the function at) (0x[c-f]\w+)", report, re.MULTILINE)
    for address, names in functions_at(addresses, kernel).items():
        lines = "".join(f"  {address} {name}\n" for name in names)
        report = report.replace(f"  {address}\n", lines)
        report = report.replace(f"the function at {address}", names[0])
    return re.sub(r"(?m)^(  0x.*\n)\1{2,}", r"\1  ... and the same again\n", report).rstrip()


def find(console: bytearray, headline: str, kernel: Path) -> str:
    """The report that follows `headline`, which is panic or stopped. Empty if there is none."""
    text = console.decode(errors="replace").replace("\r", "")
    _, found, report = text.rpartition(f"{headline}: ")
    return with_function_names(report, kernel) if found else ""


def of_triple_fault(registers: dict[str, str], kernel: Path) -> str:
    """The kernel prints nothing then. A debugger may end QEMU before it has given its registers."""
    report = "the CPU reset on a triple fault"
    if registers:
        report += f", with CR3=0x{registers['CR3']}, at this instruction:\n  0x{registers['EIP']}\n"
    return with_function_names(report, kernel)


def in_brief(report: str) -> str:
    """Its first line, and the innermost of the kernel's functions if it has a backtrace."""
    functions = re.findall(r"^  0x\w+ (.+)", report, re.MULTILINE)[:CALLERS_IN_BRIEF]
    return report.splitlines()[0] + ("; the kernel was in " + ", called by ".join(functions)
                                     if functions else "")
