"""Fits a page of the manual to a handout: no solution quoted, no dead link, no surprise."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Collection, Iterable

from launcher.host import project

SHORTEST_TELLING_LINE = 20  # anything shorter, such as `return victim;`, gives nothing away


def telling_lines(removed: str, remaining: Iterable[str]) -> set[str]:
    """The lines of the solution that are nowhere in the code that students get."""
    public = "\n".join(remaining)
    lines = (line.partition("; /*")[0].strip() for line in removed.splitlines())
    return {line for line in lines if len(line) >= SHORTEST_TELLING_LINE and line not in public}


def without_quotations(text: str, secrets: Collection[str]) -> str:
    """A block of code that quotes the solution goes whole, since its short lines would tell too."""

    def block(match: re.Match[str]) -> str:
        quotes = any(secret in match[0] for secret in secrets)
        return "*(This listing shows code that is yours to write.)*" if quotes else match[0]

    text = re.sub(r"^```.*?^```", block, text, flags=re.MULTILINE | re.DOTALL)
    for secret in sorted(secrets, key=len, reverse=True):
        text = text.replace(secret, "...")
    return text


def without_dead_links(page: str, text: str, gone: Collection[str]) -> str:
    """A link leaves its words behind. A table's row that starts with one goes whole."""

    def is_dead(link: re.Match[str] | None) -> bool:
        return link is not None and project.target_of(page, link) in gone

    lines = (line for line in text.splitlines(keepends=True)
             if not (line.startswith("| ") and is_dead(project.LINK.match(line, len("| ")))))
    return project.LINK.sub(lambda link: link[1] if is_dead(link) else link[0], "".join(lines))


def with_notice(text: str, notice: str) -> str:
    """Puts it under the page's title."""
    title, _, rest = text.partition("\n")
    quoted = textwrap.fill(notice, 100, initial_indent="> ", subsequent_indent="> ",
                           break_on_hyphens=False, break_long_words=False)
    return f"{title}\n\n{quoted}\n{rest}"
