"""Finds the commands that a page of the manual or of a lab shows, and runs them."""

import os
import re

from support import execute, outside_make

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def commands_in(page):
    """Each command, and the output that follows it in a console block, or else None."""
    for language, text in BLOCK.findall(page.read_text()):
        text = text.replace("\\\n", "")
        if language == "console":
            yield from re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE)
        elif language == "sh":
            yield from ((line, None) for line in text.splitlines())


def type_in(folder, command, **variables):
    """As a reader would, who then sees output and errors together."""
    return execute("bash", "-c", f"exec 2>&1; {command}", cwd=folder, timeout=900,
                   env={**outside_make(os.environ), **variables}, start_new_session=True)
