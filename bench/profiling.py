"""Times `faultline profile` against `faultline run`, by turns, and gives the launcher's own memory.

Run `make bench-profile`. Times are by the wall clock."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import time

ROUNDS = 3
TOUCHES = 115_000, 1_150_000
# It leaves out QEMU, whose memory would hide the launcher's.
MEASURED = """
import resource, sys
from launcher import cli
cli.main(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, file=sys.stderr)
"""


def measure(command: str, touches: int) -> tuple[float, int, int]:
    """Seconds, KiB and faults."""
    start = time.monotonic()
    done = subprocess.run([sys.executable, "-c", MEASURED, command, "--json", "--frames", "64",
                           "random", "512", str(touches)], check=True, capture_output=True,
                          stdin=subprocess.DEVNULL)
    return time.monotonic() - start, int(done.stderr.split()[-1]), json.loads(done.stdout)["faults"]


def main() -> None:
    measure("profile", 1)  # which builds
    for touches in TOUCHES:
        rounds = [[measure(command, touches) for command in ("run", "profile")]
                  for _ in range(ROUNDS)]
        plain, profiled = (statistics.median(each[0] for each in own) for own in zip(*rounds))
        _, kib, faults = rounds[-1][-1]
        print(f"{faults:,} faults: run {plain:.1f} s, profile {profiled:.1f} s, "
              f"{profiled / plain:.2f} times as long; {kib / 1024:.1f} MiB in the launcher")


if __name__ == "__main__":
    main()
