"""Which files in the tree are Faultline's own.

A teacher's tree gathers others: submissions, marks, answers, editors' backups. None of those may
reach a handout, an autograder, an installation or a release.
"""

from __future__ import annotations

import os
import re

from launcher.host import tree

SOURCE = re.compile(r"""
    (boot|kernel|mm|drivers|lib|user|tools|mk|bench|tests)/.*\.([chS]|pyi?|js|css|html|mk|ld|cfg)
  | tools/(faultline|setup|fetch-i386|packages\.txt)
  | tools/web/[\w-]+\.json
  | tests/(fuzz/.*|promised\.txt)
  | labs/templates/[\w.]*\w | labs/\d[^/]*/(lab\.ini|key\.json|[^/]*\.c)
  | Makefile | linker\.ld | pyproject\.toml | (biome|tsconfig)\.json | (LICEN[CS]E|COPYING)(\.\w+)?
  | \.(clang-format|clang-tidy|flake8|gitignore|gitattributes)
  | \.ci/run | \.github/workflows/pages\.yml | \.(devcontainer|vscode)/\w+\.json
""", re.VERBOSE)
FIRST_PAGES = re.compile(r"(labs/\d[^/]*/)?README\.md")
LINK = re.compile(r"!?\[([^]]*)\]\(([^)#\s]+)[^)]*\)")  # its words, and its target


def target_of(page: str, link: re.Match[str]) -> str:
    return os.path.normpath(os.path.join(os.path.dirname(page), link[2]))


def manual(present: list[str]) -> set[str]:
    """The READMEs, and the pages and pictures that links lead to from them."""
    found, unread = set(), [name for name in present if FIRST_PAGES.fullmatch(name)]
    while unread:
        name = unread.pop()
        if name in present and name not in found:
            found.add(name)
            if name.endswith(".md"):
                text = (tree.SOURCE / name).read_text("utf-8", "replace")
                unread += [target_of(name, link) for link in LINK.finditer(text)]
    return found


def is_stray(name: str) -> bool:
    """The tools' settings start with a dot, and a lab's folder is named as its author likes."""
    return any(map(tree.is_stray, re.sub(r"^(\.|labs/[^/]*/)", "", name).split("/")))


def files() -> list[str]:
    present = [name for name in tree.source_files() if not is_stray(name)]
    pages = manual(present)
    return [name for name in present if name in pages or SOURCE.fullmatch(name)]
