"""Runs programs on the kernel from within the tests, which saves starting Python for each."""

from launcher.guest import machine, programs
from launcher.guest.link import Stream
from launcher.runs import outcome
from support import built

PATIENCE = 600  # seconds, after which a hung guest fails its test


def boot(command, *, policy="clock", frames=16, sets=(), seed=1, tuned=False, realtime=False,
         check=True, trace=None, events=None, **job):
    """The Outcome of `command`, a string of words or a list, with the checker on.

    `trace` and `events` are sinks for those streams, and the rest goes to programs.Job."""
    sinks = {stream: sink for stream, sink in ((Stream.TRACE, trace), (Stream.EVENTS, events))
             if sink}
    config = programs.configure(policy, frames, seed, [f"check={check:d}", *sets], tuned=tuned,
                                realtime=realtime,
                                boot=[f"{stream.name.lower()}=1" for stream in sinks])
    words = command.split() if isinstance(command, str) else list(map(str, command))
    return programs.run(config, programs.Job(words, timeout=PATIENCE, **job), machine.Host(sinks))


def succeed(command, **options):
    """The same, for a command that must exit with 0."""
    run = boot(command, **options)
    assert run.exit_status == 0, (run.stderr, run.notes, outcome.summary(run))
    return run


def words_of(command):
    """With the path of a Linux program of tests/linux/ in place of its name."""
    name, *arguments = command.split()
    return [built(f"build/linux/{name}") if name in ("habits", "grow") else name, *arguments]


def pick(counts, *names):
    return {name: counts[name] for name in names}
