"""Shows the faults and the time so far, once a run has taken long enough for the user to wonder."""

from __future__ import annotations

import sys
import time

from launcher.output import progress, terminal
from launcher.output.units import counted, duration

QUIET_SECONDS = 2
SOFT_FAULTS_FOR_ONE = 8  # about so many take as long as a fault that needs the disk
MANY_SOFT_FAULTS = 10_000  # in a second
USUAL_WATCH = 16

has_named_watch = False


class Meter:
    """`most_watch` is the greatest `watch` that could make the run faster, or 0."""

    def __init__(self, is_modelled: bool, most_watch: int) -> None:
        self.clock = "modelled" if is_modelled else "real"
        self.most_watch = most_watch
        self.start = self.quiet_since = time.monotonic()

    def pause(self) -> None:
        """The user has had to type, so they were not waiting for us."""
        self.quiet_since = time.monotonic()

    def take(self, lines: bytes) -> None:
        """The sink for report_progress in kernel/instruments/report.c."""
        faults, soft_faults, nanoseconds = map(int, lines.split()[-3:])
        if time.monotonic() - self.quiet_since < QUIET_SECONDS:
            return
        if soft_faults > max(SOFT_FAULTS_FOR_ONE * faults,
                             MANY_SOFT_FAULTS * (time.monotonic() - self.start)):
            self.name_watch()
        figures = f"{counted(faults, 'fault')} so far, {self.clock} time {duration(nanoseconds)}"
        task = progress.task.get() or "faultline"
        progress.show(terminal.suited_to(sys.stderr, f"{task}: {figures}"))

    def name_watch(self) -> None:
        global has_named_watch
        if self.most_watch and not has_named_watch:
            has_named_watch = True
            terminal.note("most of the time goes to the soft faults that show each reference. "
                          f"--set watch={min(USUAL_WATCH, self.most_watch)} is usually much "
                          "faster, and gives approximate counts")
