"""What the tests of the labs share: handouts, and submissions made by rewriting functions."""

import json
import os
import shutil
import textwrap
from pathlib import Path

import pytest

from course import bench, cutting, grader, key, labs
from course.handout import write as write_handout
from launcher.host import tree
from launcher.options import policies
from support import ROOT, faultline, output_of

LABS = [lab.number for lab in labs.every()]


def handout(folder, number, *flags):
    """With this tree's objects lent to it, so that it builds quickly. Making a handout runs the
    lab's tests, so the plain one of each lab is made once for all the tests and workers."""
    if flags:
        output_of("handout", *flags, folder, number)
    else:
        shared = Path(os.environ["FAULTLINE_TESTS_SHARE"], f"lab {number}, v2")
        with tree.locked(shared):
            if not (shared / "handout").exists():
                write_handout(labs.find(str(number)), shared / "handout", seed=1)
        shutil.copytree(shared / "handout", folder, dirs_exist_ok=True)
    bench.lend_build(folder)
    return folder


def texts_in(folder):
    return {path: path.read_text(errors="replace") for path in folder.rglob("*")
            if path.is_file() and "build" not in path.relative_to(folder).parts}


def grade(*words, **options):
    done = faultline("grade", "--json", *words, **options)
    assert done.returncode in (0, 1), done.stderr
    results = json.loads(done.stdout)
    assert done.returncode == (results["score"] < results["max_score"])
    return results


def outputs(results):
    """What each test that lost points said, by its name. Questions are left out."""
    return {test["name"].partition(", ")[2]: test["output"] for test in results["tests"]
            if test["score"] < test["max_score"] and "questions:" not in test["name"]}


def right_sheet(lab, seed):
    sheet = grader.measured_sheet(lab.items("question", seed), key.own_bench())
    return "\n".join([f"seed: {seed}", *sheet.lines])


def solution_of(lab, name):
    """The file of this tree that is a right answer for one that the lab asks for."""
    models = [*lab.listed("solution"), *map(policies.file_of, lab.listed("stand-in")), name]
    return ROOT / models[0]


def submit(folder, number, **bodies):
    """The lab's files, loose, as this tree has them but for the bodies of the named functions.
    `aging__on_tick` is on_tick in aging.c."""
    folder.mkdir(parents=True, exist_ok=True)
    lab = labs.find(str(number))
    for name in lab.files():
        path = solution_of(lab, name)
        if not path.exists():
            pytest.skip("only a checkout has the solutions")
        text = path.read_text()
        for place in [place for place in bodies if place.startswith(f"{path.stem}__")]:
            body = textwrap.indent(textwrap.dedent(bodies.pop(place)).strip(), "    ")
            text = cutting.with_body(cutting.with_panic_declared(text), place.partition("__")[2],
                                     body + "\n")
        (folder / Path(name).name).write_text(text)
    assert not bodies
    return folder
