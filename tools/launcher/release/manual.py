"""The man page, made from the subcommands' own parsers."""

from __future__ import annotations

import argparse

from launcher import VERSION, cli, commands

INTRODUCTION = """\
Faultline is a small x86 kernel whose subject is demand paging. This command builds it, boots it
in QEMU and shows what its pager did. The manual is in share/faultline/docs, under the prefix that
the command was installed to."""

CLOSING = {
    "EXIT STATUS": {
        "0": "Success. The run command exits with its program's status instead.",
        "2": "Bad usage or bad input.",
        "124": "The guest ran past --timeout.",
        "125": "A kernel panic, a failed build, or a tool that is missing or broken.",
    },
    "ENVIRONMENT": {
        "COLUMNS": "The width that tables wrap to, in place of the terminal's.",
        "NO_COLOR": "Turns colour off.",
        "XDG_CACHE_HOME": "An installed copy builds under this folder (default: ~/.cache).",
        "CROSS, HOST_CC": "The prefix of the guest's compiler, and the host's compiler.",
        "FAULTLINE_PIN": "0 lets QEMU's threads run on any core. Usually they keep to one.",
        "FAULTLINE_DEBUG": "Shows Python's traceback in place of an error message.",
    },
}


def escape(text: str) -> str:
    """Text that roff prints as it stands, even where a line begins with a dot."""
    for plain, escaped in ("\\", r"\e"), ("-", r"\-"), ("'", r"\(aq"), ("`", r"\(ga"):
        text = text.replace(plain, escaped)
    text = "".join(letter if letter.isascii() else rf"\[u{ord(letter):04X}]" for letter in text)
    return "\n".join(rf"\&{line}" if line else ".sp" for line in text.strip().splitlines())


def item(term: str, meaning: str) -> str:
    return f".TP\n.B {escape(term)}\n{escape(meaning)}"


def argument_item(action: argparse.Action) -> str:
    value = "|".join(map(str, action.choices)) if action.choices else action.metavar or ""
    term = f"{', '.join(action.option_strings)} {value}".strip() or action.dest.upper()
    return item(term, (action.help or "") % vars(action))


def section(name: str) -> list[str]:
    parser = cli.parser_for(name)
    return [
        f".SS faultline {escape(name)}",
        escape(parser.description or ""),
        *(argument_item(action) for action in parser.arguments()
          if action.dest != "help" and action.help != argparse.SUPPRESS),
        ".PP\nExample:\n.RS 2\n.nf", escape(commands.load(name).EXAMPLE), ".fi\n.RE",
    ]


def page() -> str:
    lines = [
        f'.TH FAULTLINE 1 "" "Faultline {VERSION}"\n.nh\n.ad l',
        f".SH NAME\nfaultline \\- {cli.PURPOSE}",
        ".SH SYNOPSIS\n.B faultline\n.I COMMAND\n.RI [ ARGUMENT ...]",
        ".br\n.B faultline \\-\\-version",
        f".SH DESCRIPTION\n{escape(INTRODUCTION)}",
        ".SH COMMANDS",
        *(line for name in commands.names() for line in section(name)),
    ]
    for heading, items in CLOSING.items():
        lines += [f".SH {heading}", *(item(term, meaning) for term, meaning in items.items())]
    return "\n".join(lines) + "\n"
