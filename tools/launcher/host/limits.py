"""What the host allows this account: the limits of `ulimit`, and those of a container."""

from __future__ import annotations

import contextlib
import math
import os
import resource
import sys
from collections.abc import Iterator
from pathlib import Path

# About twice what one compiler, or one test with its QEMU, takes.
JOB_BYTES = 256 << 20
JOB_THREADS = 24
JOB_DESCRIPTORS = 16

CGROUPS = Path("/sys/fs/cgroup")
OWN_CGROUPS = Path("/proc/self/cgroup")
MEMORY = Path("/proc/meminfo")


def of(kind: int) -> int:
    """A limit of the resource module. sys.maxsize stands for none."""
    soft, _ = resource.getrlimit(kind)
    return sys.maxsize if soft == resource.RLIM_INFINITY else soft


def tight_ones() -> list[str]:
    """Every account has a limit on processes and on open files, so only a low one is named."""
    kinds = [("-v", resource.RLIMIT_AS, 1 << 40, "bytes of address space"),
             ("-d", resource.RLIMIT_DATA, 1 << 40, "bytes of data"),
             ("-f", resource.RLIMIT_FSIZE, 1 << 40, "bytes in a file"),
             ("-t", resource.RLIMIT_CPU, 1 << 30, "s of processor time"),
             ("-u", resource.RLIMIT_NPROC, 1000, "processes and threads"),
             ("-n", resource.RLIMIT_NOFILE, 100, "open files")]
    return [f"{of(kind):,} {unit} (ulimit {flag})"
            for flag, kind, ample, unit in kinds if of(kind) < ample]


AT_START = tight_ones()  # before the grader sets limits of its own


def blamed(message: str) -> str:
    """For a failure that a limit may have caused: the message, and the limits if there are any."""
    if not AT_START:
        return message
    return f"{message.rstrip('. ')}. This account is limited to {', and '.join(AT_START)}"


def cgroup_numbers(*names: str) -> Iterator[list[int]]:
    """The numbers in each such file, of this process's control groups and of those above them."""
    with contextlib.suppress(OSError):
        for line in os.fsdecode(OWN_CGROUPS.read_bytes()).splitlines():
            _, controllers, group = line.split(":", 2)
            for folder in Path(group), *Path(group).parents:
                with contextlib.suppress(OSError, ValueError):  # the word max is no limit
                    home = Path(f"{CGROUPS}/{controllers}{folder}")
                    yield [int(word) for name in names
                           for word in (home / name).read_bytes().split()]


def memory_limits() -> list[list[int]]:
    return [*cgroup_numbers("memory.max"), *cgroup_numbers("memory.limit_in_bytes")]


def spare_memory() -> int:
    """Bytes, on Linux. 0 if the host does not say."""
    with contextlib.suppress(OSError, ValueError, IndexError):
        kib = int(MEMORY.read_text().partition("MemAvailable:")[2].split()[0])
        return min([kib << 10, *(size for [size] in memory_limits())])
    return 0


def jobs() -> int:
    """How many compilers or tests to run at once. A container sees every processor of its host,
    however few it may use."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    quotas = [*cgroup_numbers("cpu.max"), *cgroup_numbers("cpu.cfs_quota_us", "cpu.cfs_period_us")]
    memory = [*memory_limits(), [of(resource.RLIMIT_AS)]]
    threads = [*cgroup_numbers("pids.max"), [of(resource.RLIMIT_NPROC)]]
    return max(1, min(cores, of(resource.RLIMIT_NOFILE) // JOB_DESCRIPTORS,
                      *(math.ceil(time / period) for time, period in quotas if time > 0),
                      *(size // JOB_BYTES for [size] in memory),
                      *(count // JOB_THREADS for [count] in threads)))


def largest_file() -> int:
    return of(resource.RLIMIT_FSIZE)


def largest_address_space() -> int:
    return min(of(resource.RLIMIT_AS), of(resource.RLIMIT_DATA))


def limit_processor_time(seconds: int) -> int:
    """For this process, and for each that it starts. Returns what they get: the host's own limit
    may be lower."""
    seconds = min(seconds, of(resource.RLIMIT_CPU))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    return seconds


def children_seconds() -> float:
    """The processor time of the children that have ended."""
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
