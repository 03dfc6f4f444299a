"""Runs a reference string or trace, in the simulator or on the kernel, and returns the Result.

    config = settings.configure("fifo", frames=3)
    result = engines.simulate(config, source.from_text("7 0 1 2"), Steps.ALL)
"""

from __future__ import annotations

import enum
from collections.abc import Callable

from launcher.errors import UsageError
from launcher.host import build, native, scratch, tree
from launcher.options import policies
from launcher.options.settings import Config
from launcher.options.source import Source, as_words
from launcher.runs import result
from launcher.runs.result import Reading, Result

PREPARE = "build/host/prepare"

# What still makes a table that a person would read.
SHORT_REFERENCES = 200
SHORT_FRAMES = 32
# Each step lists every frame, so steps take memory in proportion to references times frames.
MOST_CELLS = 20_000_000


class Steps(enum.Enum):
    NONE = enum.auto()
    IF_SHORT = enum.auto()
    ALL = enum.auto()

    def wanted(self, config: Config, reading: Reading) -> bool:
        if self is Steps.IF_SHORT:
            return (reading.references + reading.ticks_marked <= SHORT_REFERENCES
                    and min(config.frames, reading.all_pages) <= SHORT_FRAMES)
        if self is Steps.ALL and reading.references * max(config.frames, 10) > MOST_CELLS:
            raise UsageError(
                f"{reading.references:,} references in {config.frames:,} frames are too many to "
                "show step by step: leave out --steps and --explain to get the totals")
        return self is Steps.ALL

    def most_references(self) -> int:
        return {Steps.NONE: 0, Steps.IF_SHORT: SHORT_REFERENCES, Steps.ALL: MOST_CELLS // 10}[self]


def start_words(config: Config) -> list[str]:
    """What the reader must know of the run, to read the start for it."""
    return as_words({"--window": config.window or None, "--tlb": config.tlb})


def simulate(config: Config, source: Source, steps: Steps = Steps.NONE) -> Result:
    [simulator] = build.make(policies.simulator_target(config.policy.name))
    words = [f"frames={config.frames}", *config.words, *start_words(config)]
    if steps is Steps.ALL:
        source = source.repeatable()
    # Only a first pass can tell how long the input is.
    lines = source.read_with(simulator, *words, prints=True)
    reading = result.parse_reading(lines)
    if not source.rest and steps.wanted(config, reading):
        lines = source.read_with(simulator, *words, "steps=1", "--addresses",
                                 str(reading.references))
        reading = result.parse_reading(lines)
    return result.parse("simulator", config, reading, lines)


def read_lines(source: Source, *outputs: str) -> list[str]:
    """What the reader says of the input, with no policy run on it. `outputs` are its flags for
    the files that it is to write."""
    [prepare] = build.make(PREPARE)
    return source.read_with(prepare, *outputs)


def read(source: Source, *outputs: str) -> Reading:
    return result.parse_reading(read_lines(source, *outputs))


def frames_for_start(*words: str) -> int:
    [prepare] = build.make(PREPARE)
    [[frames]] = result.fields_by_keyword(native.run(prepare, [*words]), "frames")["frames"]
    return int(frames)


def replay_targets(policy: str) -> list[str]:
    """What `replay` needs built."""
    from launcher.guest import kernel

    return [PREPARE, *kernel.targets(policy)]


def replay_asking(config: Config, source: Source, wants_steps: Callable[[Config, Reading], bool],
                  most_addresses: int, timeout: float | None) -> Result:
    """`replay`, where `wants_steps` may refuse the input."""
    from launcher.guest import kernel
    from launcher.host import packages

    most_frames = tree.constant("lib/faultline.h", "STRING_MOST_FRAMES")
    if config.frames > most_frames:
        raise UsageError(f"{'--window' if config.window else '--frames'}: the kernel gives a "
                         f"string at most {most_frames} frames, not {config.frames}; "
                         "`faultline sim` takes more")
    with scratch.folder() as folder:
        files = {"--string": folder / "string", "--numbers": folder / "numbers",
                 "--state": folder / "start", "--tlb-pages": folder / "tlb"}
        if config.policy.needs_future:
            files["--future"] = folder / "future"
        said = read_lines(source, *(str(word) for pair in files.items() for word in pair),
                          "--frames", str(config.frames), "--addresses", str(most_addresses),
                          *start_words(config))
        reading = result.parse_reading(said)
        with_steps = wants_steps(config, reading)
        packages.find_qemu()
        lines = kernel.replay(config.policy.name, [*config.words, f"steps={with_steps:d}"],
                              config.frames, [file for file in files.values() if file.exists()],
                              reading.names, reading.references, timeout)
    return result.parse("kernel", config, reading, [*said, *lines])


def replay(config: Config, source: Source, steps: Steps = Steps.NONE,
           timeout: float | None = None) -> Result:
    """Boots the kernel, where a program makes the references on the real MMU."""
    return replay_asking(config, source, steps.wanted, steps.most_references(), timeout)
