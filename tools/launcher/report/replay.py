"""Runs a reference string on the kernel, for its steps and its page-table entries."""

from __future__ import annotations

from launcher.errors import UsageError
from launcher.host import tree
from launcher.options.settings import Config
from launcher.options.source import Source
from launcher.runs import engines
from launcher.runs.result import Reading, Result

MOST_FRAMES = 4096


def limit(name: str) -> int:
    return tree.constant("kernel/instruments/reference_string.c", f"STEPS_ENTRY_{name}")


def has_entries(reading: Reading) -> bool:
    return reading.all_pages <= limit("PAGES") and reading.references <= limit("REFERENCES")


def insist_on_steps(config: Config, reading: Reading) -> bool:
    """Every report needs them, so an input with too many is refused."""
    if config.frames > MOST_FRAMES:
        raise UsageError(f"--frames: a string's report takes at most {MOST_FRAMES:,} frames")
    most = engines.MOST_CELLS // max(min(config.frames, reading.all_pages), 10)
    if reading.references > most:
        raise UsageError(f"the input has {reading.references:,} references, and a report in "
                         f"{config.frames:,} frames takes at most {most:,}: `faultline curve` and "
                         "`faultline compare` take any length")
    return True


def run(config: Config, source: Source, timeout: float | None) -> Result:
    return engines.replay_asking(config, source, insist_on_steps, limit("REFERENCES"), timeout)
