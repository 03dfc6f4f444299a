"""Ten times the regions, sharers, names, locks, waiters or seconds cost at most twice the
instructions. These are counted by the emulator, and not timed."""

import pytest

from guest import succeed
from support import built


def cost(case, number, **options):
    run = succeed([built("build/linux/costs"), case, number], frames=4096, check=False, **options)
    return int(run.stdout)


@pytest.mark.parametrize("case, few", [("mprotect", 250), ("fault", 250), ("mmap", 250),
                                       ("exit", 48), ("lengthen", 250), ("shorten", 250),
                                       ("names", 200), ("locks", 200), ("wake", 40)])
def test_ten_times_as_many(case, few):
    assert 0 < cost(case, 10 * few) <= 2 * cost(case, few)


@pytest.mark.parametrize("options", [
    *({"policy": name} for name in ("clock", "aging", "nru", "nfu", "working-set", "wsclock")),
    {"sets": ["scan-rate=64"]}, {"sets": ["scope=local", "load-control=1"]},
], ids=str)
def test_a_long_sleep(options):
    assert 0 < cost("sleep", 100, **options) <= 2 * cost("sleep", 10, **options)
