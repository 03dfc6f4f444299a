"""The manual is true: its commands run and print what it shows, and what it names exists."""

import gzip
import re

import pytest

from course import bench
from course_support import submit
from launcher.host import packages
from manual_support import BLOCK, commands_in, type_in
from support import ROOT, copy_tree

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
NOT_RUN = {
    "make test": "it is what runs this",
    "sudo make install": "it would change the host; the lines after it install elsewhere",
    "tools/faultline grade  ": "it grades every lab, as test_marks.py does",
    "tools/faultline grade 3 --class submissions --output marks.csv\n":
        "classes.md has the same command, with --feedback too",
    "tools/faultline demo scans ": "test_demos.py runs it",
    "tools/faultline demo thrashing ": "getting-started.md has it too, with no comment",
    "podman ": "it needs a container engine, and a registry",
    "make fit-forecast": "it records programs for ten minutes; test_forecast.py tests its fitter",
    "make web": "it installs npm's packages; test_web_use.py runs it",
    "make bench": "benchmarks take minutes",
    "tools/faultline gdb refs": "it starts the tour, which test_gdb.py takes",
}
SAVED = {"policies": "mm/policy/clean-first.c", "programs": "user/mine.c",
         "adding-a-mechanism": "mm/mechanism/drop_behind.c"}


def examples_on(page):
    return [(command, shown) for command, shown in commands_in(page)
            if not f"{command}\n".startswith(tuple(NOT_RUN))]


def as_pattern(shown):
    """A line of ... stands for any lines, and ... within a line for any text."""
    return "".join(r"(?:.*\n)*" if line.strip() == "..."
                   else ".*".join(map(re.escape, line.split("..."))) + "\n"
                   for line in shown.splitlines())


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    """A checkout, with the files that the examples suppose the reader has."""
    root = copy_tree(tmp_path_factory.mktemp("manual") / "faultline")
    (root / "gcc.trace.gz").write_bytes(gzip.compress(b"l 0x1000\ns 0x2000\n"))
    (root / "words.txt").write_text("some words\n")
    (root / "mine.c").write_text("int main(void) { return 0; }\n")
    submit(root / "submissions/ada", 3)
    for page, name in SAVED.items():
        blocks = BLOCK.findall((ROOT / f"docs/{page}.md").read_text())
        (root / name).write_text(next(text for language, text in blocks if language == "c"))
    bench.lend_build(root)
    return root


@pytest.mark.parametrize("page", filter(examples_on, PAGES), ids=lambda page: page.name)
def test_the_commands(desk, page, tmp_path):
    for command, shown in examples_on(page):
        command = command.replace("i686-linux-gnu-gcc", packages.linux_compiler())
        done = type_in(desk, command, HOME=str(tmp_path))
        assert done.returncode == 0, (command, done.stdout)
        assert shown is None or re.fullmatch(as_pattern(shown), done.stdout), (command, done.stdout)


def test_the_program_that_the_reader_saves(desk):
    assert type_in(desk, "tools/faultline run mine 7").stdout.startswith("7 zero fills\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths(page):
    text = BLOCK.sub("", page.read_text())
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link
    folders = "boot|kernel|mm|drivers|lib|user|tools|tests|bench|labs|mk"
    for path in re.findall(rf"`((?:{folders})/[a-z_./*-]+)`", text):
        assert "mine" in path or path in SAVED.values() or list(ROOT.glob(path.rstrip("/"))), path
    for function, path in re.findall(rf"`(\w+)` in `((?:{folders})/\S+\.[cS])`", text):
        assert re.search(rf"^(\S.*)?\b{function}[(:]", (ROOT / path).read_text(), re.M), function


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)\)", (ROOT / "README.md").read_text()))
    assert listed == {page.name for page in PAGES[1:]}


def test_the_system_calls_are_those_listed():
    listed = re.findall(r"`([a-z_0-9]+)`", "".join(
        line for line in (ROOT / "docs/system-calls.md").open() if line.startswith("|")))
    served = [name.lower() for file in ROOT.glob("kernel/**/*calls*.c")
              for name in re.findall(r"\{SYS_(\w+)", file.read_text())]
    assert sorted(listed) == sorted(served)
