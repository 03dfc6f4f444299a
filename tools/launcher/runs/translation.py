"""Asks tools/translate/ about addresses and the sizes of tables, and lays out its working."""

from __future__ import annotations

import json
from typing import Any

from launcher.host import build
from launcher.options.source import Source
from launcher.output import render
from launcher.runs import result

Told = dict[str, Any]  # its JSON


def ask(question: Source) -> Told:
    """All of the question is in the source's flags."""
    [program] = build.make("build/host/translate")
    return dict(json.loads("".join(question.read_with(program))))


def as_json(told: Told) -> dict[str, Any]:
    """The object that docs/translation.md describes. Scripts rely on it: add keys, change none."""
    return {"version": result.JSON_VERSION,
            **{key: told[key] for key in ("notes", "layout", "addresses")}}


def working(parts: list[dict[str, Any]], style: str) -> list[str]:
    """Its paragraphs, in one of render.STYLES."""
    return [text for part in parts for text in (render.SUBHEADINGS[style](part["heading"]),
                                                *render.pieces(part["body"], style))]
