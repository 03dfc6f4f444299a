"""Puts a page together from the files in tools/web/report/ and a run's data.

Nothing that the user wrote goes into the markup. It travels as JSON, and is set as text.
"""

from __future__ import annotations

import base64
import json
import re
import string
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from launcher.host import tree
from launcher.output.terminal import printable

IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


class Page(NamedTuple):
    body: Sequence[str]  # HTML files
    script: str  # the module that starts it
    title: str
    subtitle: str
    totals: Sequence[str]
    data: dict[str, Any]  # for the script


def asset(name: str) -> str:
    return (tree.SOURCE / "tools/web/report" / name).read_text("utf-8")


def modules_of(name: str) -> list[str]:
    """Each comes after those that it imports."""
    needed = [module for each in IMPORT.findall(asset(name)) for module in modules_of(each)]
    return list(dict.fromkeys([*needed, name]))


def as_one_script(name: str) -> str:
    """`report` needs no bundler, since no two of its modules give one name to different things."""
    return re.sub(r"(?m)^export ", "", IMPORT.sub("", "\n".join(map(asset, modules_of(name)))))


def packed(data: bytes, level: int = 9) -> str:
    """For inflate.js."""
    return base64.b64encode(zlib.compress(data, level)).decode()


def embedded(data: object) -> str:
    """As JSON that cannot end the element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")


def as_html(page: Page) -> str:
    data = {"title": printable(page.title), "subtitle": printable(page.subtitle),
            "totals": page.totals, **page.data}
    return string.Template(asset("page.html")).substitute(
        style=asset("page.css") + asset("picture.css"), body="".join(map(asset, page.body)),
        script=as_one_script(page.script), data=embedded(data))
