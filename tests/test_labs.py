"""Each lab's page is true: its commands, the names that it gives, and its rubric."""

import re

import pytest

from course import labs
from course_support import LABS, handout, solution_of
from launcher.host import tree
from manual_support import commands_in, type_in
from support import ROOT


def solved(folder, lab):
    handout(folder, lab.number)
    for name in lab.files():
        if not solution_of(lab, name).exists():
            pytest.skip("only a checkout has the solutions")
        (folder / name).write_text(solution_of(lab, name).read_text())
    return folder


@pytest.mark.parametrize("number", LABS)
def test_the_commands_do_what_their_comments_say(number, tmp_path):
    lab = labs.find(str(number))
    copy = solved(tmp_path / "lab", lab)
    for command, _ in commands_in(copy / lab.folder / "README.md"):
        done = type_in(copy, command)
        unanswered = command.startswith("tools/faultline grade")
        assert done.returncode == unanswered, (command, done.stdout)
        comment = command.partition("#")[2].replace("no ", "0 ")
        assert "0 soft fault" not in comment or "soft fault" not in done.stdout
        for said in re.findall(r"\d+ (?:fault|page-out)|all correct", comment):
            assert re.search(rf"\b{said}", done.stdout), (command, done.stdout)


@pytest.mark.parametrize("number", LABS)
def test_the_names_on_the_page_are_in_the_source(number):
    lab = labs.find(str(number))
    source = "".join((ROOT / name).read_text() for name in tree.source_files()
                     if name.endswith((".c", ".h", ".py")) and not name.startswith("tests/"))
    page = "".join(path.read_text() for path in (ROOT / lab.folder).glob("*.md"))
    names = set(re.findall(r"`(?:\w+\.)?([A-Za-z]+_\w+)[`(]", page))
    assert names and names <= set(re.findall(r"\w+", source))


@pytest.mark.parametrize("number", LABS)
def test_the_rubric_is_what_the_grader_gives(number):
    lab, parts = labs.find(str(number)), {}
    for item in lab.items("test", 1) + lab.items("question", 1):
        part = "questions" if item.is_question else item.name.partition(":")[0]
        parts[part] = parts.get(part, 0) + item.points
    rubric = (ROOT / lab.folder / "README.md").read_text().partition("## Rubric")[2]
    assert {part: int(points)
            for part, points in re.findall(r"^\| (.*?) \| (\d+) \|", rubric, re.MULTILINE)} == parts
