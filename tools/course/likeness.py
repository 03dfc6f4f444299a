"""Finds work that is much like another student's or the tree's, and seeds that are shared.

It only reports: no score depends on it. The comparing is done by sim_c, of Dick Grune's similarity
tester, which takes no account of names, comments or layout.
"""

from __future__ import annotations

import collections
import difflib
import re
import subprocess
from collections.abc import Mapping
from pathlib import Path

from course import cutting, handout
from course.grader import Grade
from course.labs import Lab
from launcher.errors import ToolError
from launcher.host import packages, scratch, tree
from launcher.options import policies

LEAST_PERCENT = 70
SHORTEST_RUN = 12  # tokens in a row that must be alike to count
FEWEST_WORDS = 25  # shorter work is alike whoever writes it
MOST_NAMED = 3
CLASS_SHARE = 0.8  # of the answer sheets, for a seed to be the class's own
FINDING = re.compile(r"^(\d+) consists for (\d+) % of (\d+) material", re.MULTILINE)


def added_lines(given: str, written: str) -> str:
    """Whitespace makes no difference, so a file that has been laid out again adds nothing."""
    lines = written.splitlines()
    old, new = (["".join(line.split()) for line in each] for each in (given.splitlines(), lines))
    changes = difflib.SequenceMatcher(None, old, new).get_opcodes()
    return "".join(f"{line}\n" for kind, _, _, start, end in changes if kind != "equal"
                   for line in lines[start:end])


def code_in(lab: Lab, root: Path) -> list[str]:
    """Of each of the lab's files."""
    return [re.sub(r"(?m)^\s*#.*", "", cutting.code_of((root / name).read_text("utf-8")))
            for name in lab.files()]


def work_in(lab: Lab, given: list[str], copy: Path) -> str:
    """Without the code that the handout has `given` to everyone."""
    return "".join(map(added_lines, given, code_in(lab, copy)))


def our_code(lab: Lab) -> dict[str, str]:
    """The files that a solution could be copied from, by their names."""
    names = [*lab.cuts(), *lab.listed("solution")]
    if any(name.startswith("mm/policy/") for name in lab.files()):
        names += map(policies.file_of, policies.names())
    texts = {name: cutting.code_of(handout.read(name)) for name in names
             if (tree.SOURCE / name).is_file()}
    solution = "".join(texts.pop(name) for name in lab.cuts())
    return {"the tree's solution": solution} if lab.cuts() else {
        f"the tree's {name}": text for name, text in texts.items()}


def shares(works: list[str], ours: list[str]) -> list[tuple[int, int, int]]:
    """Which of the works has what percentage of which other, or of which of ours after them."""
    with scratch.folder() as folder:
        for number, text in enumerate([*works, *ours]):
            (folder / str(number)).write_text(text, "ascii", "replace")
        done = subprocess.run([packages.require("sim_c"), "-a", "-e", "-p", "-s", "-T",
                               f"-t{LEAST_PERCENT}", f"-r{SHORTEST_RUN}",
                               *map(str, range(len(works) + len(ours)))],
                              cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise ToolError(f"sim_c failed: {done.stderr.strip()}")
    return [(int(work), int(percent), int(other))
            for work, percent, other in FINDING.findall(done.stdout) if int(work) < len(works)]


def some(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def of_code(lab: Lab, grades: Mapping[str, Grade]) -> dict[str, str]:
    """A sentence for each student whose code is like some other. Raises a ToolError."""
    works = {name: grade.work for name, grade in grades.items()
             if len(re.findall(r"\w+", grade.work)) >= FEWEST_WORDS}
    ours = our_code(lab)
    names, found = [*works, *ours], dict[str, list[str]]()
    findings = shares(list(works.values()), list(ours.values())) if works else []
    for work, percent, other in sorted(findings, key=lambda each: (each[2] < len(works), -each[1])):
        if other >= len(works) and names[work] in found:
            continue  # our files are like each other, and would leave no room for a classmate
        found.setdefault(names[work], []).append(f"{names[other]} ({percent}%)")
    return {name: f"In lab {lab.number}, the code is like that of {some(others)}."
            for name, others in found.items()}


def of_seeds(lab: Lab, grades: Mapping[str, Grade]) -> tuple[dict[str, str], str]:
    """A sentence for each student who shares a seed. A seed that is the class's own, because all
    had one handout, is no sign of copying: it gets one note in place of those sentences."""
    seeds = {name: grade.question_seed for name, grade in grades.items() if grade.seed_is_given}
    sentences, note = {}, ""
    for seed, count in collections.Counter(seeds.values()).items():
        names = [name for name in seeds if seeds[name] == seed]
        if count > max(len(grades) / 2, 1) and count >= CLASS_SHARE * len(seeds):
            others = ", ".join(name for name in seeds if seeds[name] != seed)
            note = (f"in lab {lab.number}, the class shares seed {seed}, so the same answers fit "
                    f"{count} sheets" + f". Another seed is given by {others}" * bool(others))
        elif count > 1:
            sentences.update({name: f"In lab {lab.number}, seed {seed} is shared with "
                                    f"{some([other for other in names if other != name])}."
                              for name in names})
    return sentences, note
