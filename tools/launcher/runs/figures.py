"""One figure of compare or curve: where it comes from, and whether it can be believed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Union

from launcher.guest import images
from launcher.guest.swap_disk import SwapDisk
from launcher.options import subject
from launcher.runs import outcome, result
from launcher.runs.outcome import Outcome
from launcher.runs.result import Result

Run = Union[Result, Outcome]


class Point(NamedTuple):
    """What a figure is of."""

    policy: str
    frames: int
    tlb: str | None = None


class Figure(NamedTuple):
    run: Run
    notes: Sequence[str | None] = ()  # for the user
    kernel_reason: str | None = None  # why the kernel must stand in for the simulator, or did

    def counted_by(self, ran: Outcome) -> Figure:
        """With the kernel's counts. The references stay the trace's, so that rates can be compared
        from row to row."""
        replay = self.run
        assert isinstance(replay, Result)
        counts = {**replay.counts, **ran.counts, "references": replay.reading.references}
        return self._replace(notes=[subject.failure(ran)], run=replay.recounted(counts)._replace(
            engine="kernel", reading=replay.reading._replace(caveats=[])))


def departed(run: Run) -> bool:
    """Then its policy did not know the future, and it says nothing about that policy."""
    return bool(run.counts.get("departed"))


def needs_kernel(replay: Result, swap: SwapDisk) -> str | None:
    """Why the replay of a program's trace cannot promise the counts of a run, if it cannot."""
    if replay.reading.caveats:
        return replay.reading.caveats[0]
    if swap.actual_size() < 2 * replay.reading.pages * images.PAGE:
        return "the swap disk may fill up"
    if replay.config.number("soft-bits"):
        return "soft-bits=1 adds soft faults that the trace does not have"
    return None


def false_optimum(best: Run, others: Sequence[Run]) -> str | None:
    """Why a run of opt is not the optimum, if it is not."""
    if departed(best):
        return "its run departed from the recorded one, from which it knew the future"
    for other in others:
        if other.counts["faults"] < best.counts["faults"]:
            return (f"{other.config.policy.name} takes fewer faults, so the two runs did not make "
                    "the same references to the same pages")
    return None


def as_json(runs: Sequence[Run]) -> list[dict[str, Any]]:
    """They are all of one kind."""
    answers = [*result.all_as_json([run for run in runs if isinstance(run, Result)]),
               *(outcome.as_json(run) for run in runs if isinstance(run, Outcome))]
    return [{**answer, "departed": departed(run)} if "departed" in answer else answer
            for run, answer in zip(runs, answers)]
