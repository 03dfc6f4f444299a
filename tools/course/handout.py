"""Makes a student's copy of the tree for one lab."""

from __future__ import annotations

import itertools
import json
import os
import re
import shutil
from collections.abc import Collection
from pathlib import Path

from course import answers, cutting, lab_file, labs, manual, moved, saved_text, unmarked
from course.key import Key
from course.labs import Lab
from launcher.errors import UsageError
from launcher.host import project, tree
from launcher.options import policies

# The project's own tests hold solutions, and fail without them. `make test` grades instead.
# The workflow would publish a student's work.
FOR_THE_FULL_TREE = re.compile(r"tests/.*|labs/.*/.*|mk/(fuzz|fit)\.mk|bench/fit_forecast\..*"
                               r"|docs/(instructors|classes|contributing)\.md|\.github/.*")
TEMPLATES = {"mk/test.mk": "test.mk", ".github/workflows/grade.yml": "grade.yml"}


def read(name: str) -> str:
    return saved_text.decode((tree.SOURCE / name).read_bytes())


def left_out(lab: Lab, closed: bool) -> dict[str, str]:
    """The policies that a handout lacks, and why."""
    contests = [other for other in labs.every() if other.listed("stand-in")] if closed else []
    reasons = {name: f"it would earn the marks of lab {other.number}"
               for other in contests for name in other.listed("leave-out")}
    return {**reasons, **dict.fromkeys(lab.listed("leave-out"),
                                       f"it would give lab {lab.number} away")}


def solved_extensions() -> set[str]:
    """Where an instructor's own solutions would be."""
    return {name for lab in labs.every() if lab.is_designed for name in lab.section("start")}


def stubbed(lab: Lab, file: str, names: list[str]) -> cutting.Cut:
    def stub(name: str, body: str) -> str:
        guards = [f"    if (!{test}())\n        return;\n" for test in lab.listed("guard")]
        return ("".join(guard for guard in guards if guard in body)
                + f"    /* Yours to write, in place of the rest: see {lab.folder}/README.md. */\n"
                f'    panic("lab {lab.number}: {name} in {file} {labs.UNWRITTEN}");\n')

    if not (tree.SOURCE / file).is_file():
        raise UsageError(f"{lab.folder}/lab.ini cuts {names[0]} from {file}, but there is no such "
                         "file, and that name does not lead to one other")
    return cutting.cut(file, read(file), names, lab.kept(), stub)


def source_changes(lab: Lab, absent: Collection[str]) -> tuple[dict[str, str], str]:
    """The text of each source file that is new or differs, and all the code that was cut."""
    cuts = {file: stubbed(lab, file, names) for file, names in lab.cuts().items()}
    for name in lab.listed("keep"):
        if not (moved.is_known(name)
                or any(name in cutting.functions(cut.text) for cut in cuts.values())):
            raise UsageError(f"{lab.folder}/lab.ini keeps {name}, which is in none of its files")
    texts = {file: cut.text for file, cut in cuts.items()}
    texts.update({name: read(f"labs/templates/{template}") for name, template in TEMPLATES.items()})
    texts.update({name: read(f"{lab.folder}/{start}")
                  for name, start in lab.section("start").items()})
    description = f"{lab.folder}/lab.ini"
    texts[description] = lab_file.for_students(description, lab.description)
    for name in lab.listed("default-policy"):
        texts["Makefile"] = read("Makefile").replace(f"POLICY ?= {policies.default_name()}",
                                                     f"POLICY ?= {name}")
    twins = [policies.source_of(name) for name in absent]
    return texts, "".join([*(cut.removed for cut in cuts.values()), *twins])


def fitted_page(lab: Lab, page: str, secrets: set[str], gone: set[str],
                lacking: Collection[str]) -> str:
    text = manual.without_dead_links(page, manual.without_quotations(read(page), secrets), gone)
    absent = [name for name in lacking
              if page == "README.md" or re.search(rf"[` ,]{name}\b", text)]
    task = os.path.relpath(f"{lab.folder}/README.md", os.path.dirname(page) or ".")
    notice = (f"This copy is for [{lab.title}]({task}). A command that reaches a part which you "
              "have yet to write says so, and `make test` grades your work.")
    if absent:
        notice += f" It leaves out these policies: {', '.join(absent)}."
    needed = page == "README.md" or page.startswith("docs/") and (absent or text != read(page))
    return manual.with_notice(text, notice) if needed else text


def refuse_copies(lab: Lab, code: dict[str, str]) -> None:
    """Such as a policy that the instructor began by copying clock.c."""
    for file, names in lab.cuts().items():
        whole = cutting.functions(read(file))
        for name, (other, text) in itertools.product(names, code.items()):
            if whole[name]["body"].count("\n") > 2 and whole[name]["body"] in text:
                raise UsageError(f"{other} has a copy of {name} from {file}, which would give lab "
                                 f"{lab.number} away: move it, or list it under leave-out")


def write_source(lab: Lab, folder: Path, closed: bool = False) -> None:
    """All but the seeded files."""
    absent = left_out(lab, closed)
    texts, removed = source_changes(lab, absent)
    everything = set(project.files())
    twins = {file for name in absent for file in policies.files_of(name)} | solved_extensions()
    names = {name for name in everything - twins if not FOR_THE_FULL_TREE.fullmatch(name)}
    names |= {name for name in everything if name.startswith(f"{lab.folder}/")
              and name.endswith((".md", "/lab.ini"))}
    gone = everything - names - set(texts)
    gone |= {os.path.dirname(name) for name in gone} - {os.path.dirname(name) for name in names}
    code = {name: texts.get(name) or read(name) for name in names if name.endswith((".c", ".h"))}
    refuse_copies(lab, code)
    secrets = manual.telling_lines(removed, code.values())
    texts.update({page: fitted_page(lab, page, secrets, gone, absent)
                  for page in names if page.endswith(".md")})
    tree.copy_files(names, folder)
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def write(lab: Lab, folder: Path, seed: int, closed: bool = False) -> None:
    """`folder` is left as it was unless all goes well."""
    existed = folder.exists()
    if existed and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} is not an empty folder, and a handout overwrites nothing")
    absent = left_out(lab, closed)
    source_changes(lab, absent)  # a fault in the lab's description shows before the slow part
    key = Key(lab).recorded(seed, with_hidden=False)
    try:
        write_source(lab, folder, closed)
        (folder / lab.folder / "key.json").write_text(key, "utf-8")
        (folder / lab.answers_file).write_text(answers.blank_sheet(lab, seed), "utf-8")
        mark = {"version": labs.FORMAT_VERSION, "lab": lab.number, "seed": seed,
                "absent": {name: {"why": why, "aliases": policies.aliases_of(name)}
                           for name, why in absent.items()},
                "hidden_points": sum(item.points for kind in lab_file.NAMED
                                     for item in lab.items(kind, seed) if item.is_hidden),
                "digests": unmarked.digests(folder)}
        (folder / labs.HANDOUT_MARK).write_text(json.dumps(mark) + "\n")
    except BaseException:
        for made in folder.iterdir() if existed else [folder]:
            if made.is_file():
                made.unlink()
            shutil.rmtree(made, ignore_errors=True)
        raise
