"""Completion for bash, made from the subcommands' own parsers."""

from __future__ import annotations

import argparse
import shlex
from collections.abc import Iterable, Iterator

from launcher import cli, commands
from launcher.guest import programs
from launcher.options import policies

# The first case that fits gives the words on offer. With none, bash offers file names.
SCRIPT = """\
# bash completion for faultline
_faultline() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} offers=
    case "$COMP_CWORD ${{COMP_WORDS[1]}} $before $word" in
{cases}
    esac
    # shellcheck disable=SC2207 # each offer is one word
    COMPREPLY=($(compgen -W "$offers" -- "$word"))
}}
complete -o default -F _faultline faultline
"""


def case(pattern: str, offers: Iterable[str]) -> str:
    """In `pattern`, * alone is special."""
    quoted = "*".join(part and shlex.quote(part) for part in pattern.split("*"))
    return f"    {quoted}) offers={shlex.quote(' '.join(offers))} ;;"


def values_of(action: argparse.Action) -> list[str]:
    if action.dest == "policy":
        return policies.names()
    if action.dest == "program":
        return programs.bundled(["user"])
    return [str(choice) for choice in action.choices or []]


def cases_for(name: str) -> Iterator[str]:
    parser = cli.parser_for(name)
    for action in parser.arguments():
        for flag in action.option_strings if action.nargs != 0 else []:
            yield case(f"* {name} {flag} *", values_of(action))
    yield case(f"* {name} * -*", parser.flags())
    for action in parser.arguments():
        if not action.option_strings and values_of(action):
            yield case(f"* {name} *", values_of(action))


def script() -> str:
    cases = [case("1 *", [*commands.names(), "--help", "--version"])]
    cases += [line for name in commands.names() for line in cases_for(name)]
    return SCRIPT.format(cases="\n".join(cases))
