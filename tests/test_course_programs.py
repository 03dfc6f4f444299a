"""Files, shared memory and signal handlers: the cases of tests/linux/ that check themselves."""

import re
import resource

import pytest

from guest import boot
from support import ROOT, built, execute

FRAMES = {"mapped": 24, "written": 16, "handlers": 16, "answers": 24, "measured": 1024}
MORE_FRAMES = {"shuffle_and_merge_sort": 64, "timers_are_exact": 1024}
CASES = [(program, name, not only_ours) for program in FRAMES for only_ours, name in re.findall(
    r"^(FAULTLINE_)?CASE\((\w+)\)", (ROOT / f"tests/linux/{program}.c").read_text(), re.MULTILINE)]


@pytest.fixture
def given(tmp_path):
    (tmp_path / "given").write_bytes(b"g" * 3 * 4096)
    return tmp_path / "given"


def on_faultline(program, name, given, **options):
    options.setdefault("frames", MORE_FRAMES.get(name, FRAMES[program]))
    run = boot([built(f"build/linux/{program}"), name], added=[str(given)], **options)
    assert (run.stdout, run.exit_status, run.unsupported) == (b"ok\n", 0, []), run.notes
    assert given.read_bytes() == b"g" * 3 * 4096


@pytest.mark.parametrize("program, name, on_linux", CASES, ids=str)
def test_case(program, name, on_linux, given):
    on_faultline(program, name, given)
    if on_linux:
        done = execute("qemu-i386", built(f"build/linux/{program}"), name, cwd=given.parent,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)))
        assert done.stdout == "ok\n"


@pytest.mark.parametrize("options", [
    {"sets": ["cluster=8", "read-ahead=7"], "frames": 40}, {"tuned": True, "frames": 64},
    {"policy": "lru", "sets": ["scope=local"]}, {"policy": "opt"},
], ids=str)
def test_a_file_is_cut_while_its_pages_move(options, given):
    on_faultline("mapped", "cut_under_faults", given, **options)
