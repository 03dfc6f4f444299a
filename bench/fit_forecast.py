"""Fits the weights of `forecast` again. Run `make fit-forecast`; ARGS may give a seed."""

from __future__ import annotations

import argparse
import subprocess
import sys
from pathlib import Path

import traces
from launcher import cli
from launcher.host import build, scratch

WEIGHTS = Path("mm/policy/forecast-weights.h")


def fit(files: list[Path], seed: int) -> bytes:
    """The header, from traces in any format."""
    prepare, fitter = build.make("build/host/prepare", "build/bench/fit-forecast")
    with scratch.folder() as folder:
        pairs = [(folder / f"{n}.string", folder / f"{n}.numbers") for n in range(len(files))]
        for file, (string, numbers) in zip(files, pairs):
            subprocess.run([prepare, "--file", file, "--string", string, "--numbers", numbers],
                           stdout=subprocess.DEVNULL, check=True)
        return subprocess.check_output([fitter, str(seed), *(f for pair in pairs for f in pair)])


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="for the sizes of memory (1)")
    seed = parser.parse_args(words).seed
    WEIGHTS.write_bytes(fit(traces.recorded(traces.TO_FIT), seed))
    print(f"{WEIGHTS} is fitted to {len(traces.TO_FIT)} programs")
    return 0


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
