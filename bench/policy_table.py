"""Each policy's faults on traces of real programs, against opt's. Run `make bench-policies`.

The kernel records each of busybox's tools once, and the simulator replays that trace."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

import linux
import traces
from launcher import cli
from launcher.host import tree

FOLDER = Path("build/bench")
TEXT = FOLDER / "words.txt"

# The frames are a part of the pages that each tool uses, so that it has to page.
TOOLS = {
    "sort": (32, ["sort", TEXT.name]),
    "gzip": (32, ["gzip", "-c", TEXT.name]),
}


def write_text() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    TEXT.write_text("".join(traces.lines_of_words(1500)))


def faultline(*words: str | int | Path) -> bytes:
    return subprocess.check_output([tree.SOURCE / "tools/faultline", *map(str, words)],
                                   stdin=subprocess.DEVNULL)


def faults_by_policy(name: str) -> dict[str, int]:
    frames, words = TOOLS[name]
    trace = FOLDER / f"{name}.trace.gz"
    faultline("run", "--policy", "lru", "--frames", frames, "--trace", trace, "--add", TEXT,
              linux.busybox(), *words)
    answer = faultline("compare", "--json", "--frames", frames, "--file", trace)
    results = json.loads(answer)["results"]
    print(f"{name}: {results[0]['references']:,} references to {results[0]['pages']} pages",
          file=sys.stderr)
    return {result["policy"]: result["faults"] for result in results}


def main(words: list[str]) -> int:
    write_text()
    faults = {name: faults_by_policy(name) for name in TOOLS}
    print("| policy |", " | ".join(f"`{name}`, {TOOLS[name][0]} frames" for name in TOOLS), "|")
    print("| --- |" + " ---: |" * len(TOOLS))
    for policy in sorted(faults["sort"], key=lambda name: sum(tool[name] / tool["opt"]
                                                              for tool in faults.values())):
        print(f"| `{policy}` |", " | ".join(f"{tool[policy]:,} ({tool[policy] / tool['opt']:.2f})"
                                            for tool in faults.values()), "|")
    return 0


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], main))
