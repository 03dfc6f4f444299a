"""Puts a page together from the files in this folder and a run's data.

Nothing that the user wrote goes into the markup. It travels as JSON, and is set as text.
"""

from __future__ import annotations

import json
import string
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from launcher.output.terminal import printable


class Page(NamedTuple):
    body: str  # an HTML file
    scripts: Sequence[str]
    title: str
    subtitle: str
    totals: Sequence[str]
    data: dict[str, Any]  # for the scripts


def asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def as_html(page: Page) -> str:
    data = {"title": printable(page.title), "subtitle": printable(page.subtitle),
            "totals": page.totals, **page.data}
    return string.Template(asset("page.html")).substitute(
        style=asset("page.css"), body=asset(page.body),
        script="\n".join(map(asset, ["page.js", *page.scripts])),
        data=json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"))  # no </script>
