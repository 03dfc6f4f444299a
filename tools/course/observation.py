"""What came of one test's command, in a form that can be stored and compared."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

TICK = "|"
HANGS = "it hangs"  # opens the trouble of a test that had to be stopped
BUILD_FAILED = "the build failed"
EVENT_COUNTS = ("largest_working_set", "usual_working_set", "longest_suspension_ms")


class Step(NamedTuple):
    page: str  # or TICK
    write: bool
    fault: bool
    victim: str | None
    page_outs: int
    frames: list[str]  # afterwards, by number: such as "7 R=1 M=0", or "" for an empty one
    hand: int | None

    def pages(self) -> list[str]:
        return [frame.partition(" ")[0] for frame in self.frames]


class Observation(NamedTuple):
    trouble: str = ""  # a compile error, a panic, a hang or a program's failure: then that is all
    counts: Mapping[str, int] = {}
    steps: Sequence[Step] = ()  # of a short string
    final: Sequence[str] = ()  # the frames as a string ends
    needs_references: bool = False
    printed: str = ""  # by printf and notify: the start and the end of it


def from_json(fields: list[Any]) -> Observation:
    """json.dumps writes these tuples as lists."""
    observation = Observation(*fields)
    return observation._replace(steps=[Step(*step) for step in observation.steps])
