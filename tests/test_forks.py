"""A fork, in place of a new Python, changes no result: in the grader, and in these tests."""

import sys

import pytest

import warm_start
from support import PATIENCE, ROOT, execute

PIECES = """
import os
from launcher.host import forks

def work(piece):
    if piece == "kill":
        os.kill(os.getpid(), 9)
    return "é" * int(piece)

print([each and len(each) for each in forks.each_apart(work, "200000 kill 1 oops 2".split(), 2)])
"""


def test_answers_keep_their_order_and_a_failure_costs_only_its_own():
    done = execute(sys.executable, "-c", PIECES, cwd=ROOT / "tools")
    assert done.stdout == "[200000, None, 1, None, 2]\n", done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only there do the tests fork")
@pytest.mark.parametrize("words, status", [("sim --file string", 0), ("run crash null", 139),
                                           ("sim --file nothing", 2)])
def test_a_warm_start_is_like_a_real_one(words, status, tmp_path, monkeypatch):
    (tmp_path / "string").write_text("1 2 3 4 1 2 5 1 2 3 4 5")
    monkeypatch.setenv("COLUMNS", "30")
    warm = warm_start.run(words.split(), tmp_path, PATIENCE)
    real = execute(ROOT / "tools/faultline", *words.split(), cwd=tmp_path)
    assert (warm.stdout, warm.stderr) == (real.stdout, real.stderr)
    assert warm.returncode == real.returncode == status
