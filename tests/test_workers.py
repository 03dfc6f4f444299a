"""The threads that keep every core busy, and the host's programs that they run."""

import shutil
import threading
from pathlib import Path

import pytest

from launcher.host import limits, native, workers


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setattr(limits, "jobs", lambda: 3)


def test_a_piece_runs_on_each_core():
    together = threading.Barrier(3, timeout=60)
    with workers.team(lambda: None) as team:
        team.do_each(lambda _: together.wait(), range(6))


def test_the_earliest_error_comes_out_and_ends_the_other_pieces():
    later_has_failed = threading.Event()

    def work(piece):
        if piece == "earlier":
            later_has_failed.wait()
        elif piece == "later":
            later_has_failed.set()
        else:
            native.run(Path(shutil.which("sleep")), ["999"])
        raise ValueError(piece)

    with pytest.raises(ValueError, match="earlier"), workers.team(lambda: None) as team:
        team.do_each(work, ["earlier", "endless", "later"])


def test_a_program_may_answer_before_it_has_read_all():
    feed = [b"line\n" * 100_000] * 2
    assert native.run(Path(shutil.which("cat")), [], feed) == ["line"] * 200_000
