"""List the replacement policies, their options, and the other keys of --set."""

from __future__ import annotations

import argparse
import json
from typing import Any

from launcher.errors import ToolError
from launcher.host import build
from launcher.options import flags, policies
from launcher.options.policies import Policy, Setting
from launcher.output import terminal

EXAMPLE = """\
faultline policies
faultline policies wsclock --json"""

# By beyond_textbook, which a student's own policy is unlikely to set.
KINDS = {False: "The textbook's policies, and any of your own:",
         True: "Later policies, from papers and real systems:"}
MECHANISMS = {"common": "Keys of --set for strings and programs:",
              "program": "Keys of --set for programs alone:"}
LABEL_WIDTH = 22


def add_arguments(parser: flags.Parser) -> None:
    parser.add_argument("names", metavar="NAME", nargs="*", help="only these policies")
    flags.add_json(parser)


def describe_all(names: list[str]) -> tuple[list[Policy], list[str]]:
    """Those that build, and the names of those that do not: one broken file hides no other."""
    try:
        build.make(*map(policies.simulator_target, names))
    except ToolError as error:
        failure = error
    else:
        return [policies.describe(name) for name in names], []
    working = [name for name in names if build.is_current(policies.simulator_target(name))]
    if not working:
        raise failure
    terminal.tell(str(failure))
    return list(map(policies.describe, working)), [name for name in names if name not in working]


def settings_in(policy: Policy, *groups: str) -> list[Setting]:
    return [setting for setting in policy.settings.values() if setting.group in groups]


def entry(label: str, text: str, style: str = "") -> str:
    first = f"  {label} ".ljust(LABEL_WIDTH)
    wrapped = terminal.wrap(text, first, " " * LABEL_WIDTH)
    return wrapped.replace(label, terminal.paint(label, style), 1)


def setting_entry(setting: Setting, indent: str = "") -> str:
    value = "N" if setting.value is None else setting.value
    choices = f": {', '.join(setting.words)}" if setting.words else ""
    return entry(f"{indent}{setting.name}={value}", setting.help + choices)


def policy_entries(policy: Policy) -> list[str]:
    remarks = [policy.summary]
    if policy.name == policies.default_name():
        remarks.append("the default")
    if policy.most_frames:
        remarks.append(f"at most {policy.most_frames:,} frames")
    if policy.aliases:
        remarks.append(f"also called {', '.join(policy.aliases)}")
    return [entry(policy.name, "; ".join(remarks), "heading"),
            *(setting_entry(option, "  ") for option in settings_in(policy, "policy"))]


def as_text(found: list[Policy], broken: list[str], mechanisms: Policy | None) -> str:
    lines = ["Policies for --policy, and their options for --set, with the defaults."]
    for is_later, heading in KINDS.items():
        entries = [line for policy in found if policy.beyond_textbook == is_later
                   for line in policy_entries(policy)]
        if not is_later:
            entries += [entry(name, "does not build", "fault") for name in broken]
        if entries:
            lines += ["", heading, *entries]
    if mechanisms:
        for group, heading in MECHANISMS.items():
            lines += ["", heading, *map(setting_entry, settings_in(mechanisms, group))]
    return "\n".join(lines)


def setting_json(setting: Setting) -> dict[str, Any]:
    return {"name": setting.name, "default": setting.value, "least": setting.least,
            "most": setting.most, "words": setting.words, "help": setting.help}


def policy_json(policy: Policy) -> dict[str, Any]:
    facts = {key: value for key, value in policy._asdict().items()
             if key not in ("settings", "pool_bytes", "counters", "value_bits", "value_offset")}
    return {**facts, "options": list(map(setting_json, settings_in(policy, "policy")))}


def run(args: argparse.Namespace) -> int:
    found, broken = describe_all(list(map(policies.resolve, args.names)) or policies.names())
    usual = next((each for each in found if each.name == policies.default_name()), found[0])
    if args.json:
        mechanisms = [{**setting_json(setting), "programs_only": setting.group == "program"}
                      for setting in settings_in(usual, *MECHANISMS)]
        print(json.dumps({"default": policies.default_name(), "broken": broken,
                          "policies": list(map(policy_json, found)), "mechanisms": mechanisms}))
    else:
        terminal.show(as_text(found, broken, None if args.names else usual))
    return 0
