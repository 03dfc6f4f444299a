"""One binary ends the same way, with the same output, under qemu-i386 and on Faultline."""

import resource
import shutil

import pytest

from guest import boot
from guest_cases import LINUX_CASES
from support import built, execute, faultline

pytestmark = pytest.mark.skipif(not shutil.which("qemu-i386"), reason="needs Linux's qemu-i386")


def no_core_dumps():
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def outcome(program, *arguments, frames=16, **options):
    """The exit status and the output, on which Linux and Faultline must agree."""
    linux = execute("qemu-i386", program, *arguments, preexec_fn=no_core_dumps, **options)
    status = linux.returncode if linux.returncode >= 0 else 128 - linux.returncode
    if options:
        ours = faultline("run", "--frames", frames, "--set=check=1", program, *arguments, **options)
        found = ours.returncode, ours.stdout
    else:
        ours = boot([program, *arguments], frames=frames)
        found = ours.exit_status, ours.stdout.decode()
    assert found == (status, linux.stdout), (ours.stderr, linux.stderr)
    return status, linux.stdout


def bundled(name, *arguments):
    return outcome(built(f"build/user/{name}"), *arguments)


@pytest.mark.parametrize("case", LINUX_CASES, ids=str)
def test_case(case):
    assert bundled(case.program, case.name) == (case.status, case.stdout)


@pytest.mark.parametrize("command, report", [
    ("sequential 256K 2", "2 passes over 64 pages"),
    ("random 1M 1000", "1000 touches of 256 pages"),
    ("hotcold 4097k 1000", "1000 touches of 1025 pages"),
    ("matrix 130 rows", "130 by 130 in 17 pages, by rows"),
    ("matrix 130 columns", "130 by 130 in 17 pages, by columns"),
    ("sort 33", "33792 numbers in 33 pages"),
])
def test_workload(command, report):
    name, *arguments = command.split()
    assert bundled(name, *arguments) == (0, f"{name}: {report}, all correct\n")


@pytest.mark.parametrize("command", ["sort 0", "sort 3G", "sort 1.5M", "random 8 0", "matrix 8 up",
                                     "together hello +", "crash unheard_of"])
def test_bad_usage(command):
    assert bundled(*command.split()) == (2, "")


def test_stress():
    status, output = bundled("stress", 1, 1000)
    assert status == 0 and "1000 operations, all correct" in output


def test_program_linked_with_glibc():
    status, output = outcome(built("build/linux/libc"), "/dev/null", "no such, file",
                             frames=32, input="40000\n")
    _, _, before, child, after = output.splitlines()
    assert status == 7 and before == after and child.startswith("generation 2")
