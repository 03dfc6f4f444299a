"""Checks the shape of mm/ or of the reader, from its object files. `make lint` runs it.

    layers.py NM FOLDER SOURCE...       FOLDER has the object of each source, under the same path

A file uses another if it needs a function or a variable that the other defines. Calls through a
pointer, as to a hook or a policy, do not count: those are the interfaces."""

from __future__ import annotations

import graphlib
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

EXTENSIONS = {"mm/mechanism": "mm/mechanism.h", "mm/observe": "mm/observer.h"}

Uses = dict[str, dict[str, str]]  # for each file, the files that it uses and one name from each


def read_uses(nm: str, folder: Path, sources: list[str]) -> Uses:
    objects = {str((folder / source).with_suffix(".o")): source for source in sources}
    listing = subprocess.run([nm, "-gPA", *objects], check=True, stdout=subprocess.PIPE,
                             text=True).stdout
    homes, needs = {}, []
    for line in listing.splitlines():
        file, symbol = line.rsplit(": ", 1)
        name, kind, *_ = symbol.split()
        if kind == "U":
            needs.append((objects[file], name))
        else:
            homes[name] = objects[file]
    uses: Uses = {source: {} for source in sources}
    for source, name in needs:
        if name in homes:
            uses[source].setdefault(homes[name], name)
    return uses


def header_for(source: str) -> str | None:
    return EXTENSIONS.get(str(Path(source).parent))


def problems(uses: Uses) -> Iterator[str]:
    for source, used in uses.items():
        for other, name in used.items():
            if header_for(other) and not header_for(source):
                yield (f"{source} uses {name} of {other}: the core must reach that only through "
                       f"{header_for(other)}")
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        yield "these files use each other in a circle:" + "".join(
            f"\n  {source} uses {uses[source][other]} of {other}"
            for source, other in zip(circle, circle[1:]))


def main(nm: str, folder: str, *sources: str) -> int:
    found = list(problems(read_uses(nm, Path(folder), list(sources))))
    for problem in found:
        print(problem, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
