"""Packs the full tree as a Gradescope autograder."""

from __future__ import annotations

import io
import zipfile

from course import checks
from course.labs import Lab
from launcher.host import project, tree

SCRIPTS = ("setup.sh", "run_autograder")  # Gradescope looks for these at the top of the archive


def refuse_if_solution_is_needed(lab: Lab, seed: int) -> None:
    needed = [*((test, command) for test in lab.items("test", seed)
                for command in checks.yardsticks(test)),
              *((question, question.command) for question in lab.items("question", seed))]
    for item, command in needed:
        if lab.needs_solution(command):
            raise item.mistake("takes its right result from the solution, which no autograder "
                               "holds. Give it a number instead, with `fixed` or `answer`")


def pack(labs: list[Lab], seed: int) -> bytes:
    def add(name: str, data: bytes, mode: int) -> None:
        member = zipfile.ZipInfo(name)
        member.external_attr = (0o100000 | mode) << 16
        archive.writestr(member, data, zipfile.ZIP_DEFLATED)

    for lab in labs:
        refuse_if_solution_is_needed(lab, seed)
    arguments = " ".join([f"--seed {seed}", *(str(lab.number) for lab in labs)])
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in SCRIPTS:
            script = (tree.SOURCE / "labs/templates" / name).read_text("utf-8")
            add(name, script.replace("@ARGUMENTS@", arguments).encode(), 0o755)
        for name in project.files():
            add(f"faultline/{name}", (tree.SOURCE / name).read_bytes(), tree.mode_of(name))
    return file.getvalue()
