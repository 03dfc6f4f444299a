"""Lists what Faultline offers to scripts, programs and policies. As a script, it adds what is new
to promised.txt:   PYTHONPATH=tools python3 tests/offered.py"""

import json
import re
import tempfile
import textwrap
from pathlib import Path

from launcher import cli, commands
from support import BELADY, ROOT, faultline, json_of, make

PROMISED = Path(__file__).with_name("promised.txt")
HEADING = """\
# What releases have offered, and every later one must. tests/offered.py adds to it. Remove nothing.
"""
JSON_COMMANDS = [
    ["refs", "--steps", "--tlb", "2", BELADY], ["sim", "--steps", "--tlb", "2", BELADY],
    ["run", "--tlb", "2", "hello"], ["policies"], ["translate", "0x1234"],
    ["compare", "--policy", "fifo", BELADY], ["curve", "--policy", "fifo", BELADY], ["demo"],
    ["demo", "belady"], ["quiz"], ["doctor"], ["grade", "2", "--only", "ties"],
    ["report", "--output", "report.html", BELADY],
]


def keys_in(value, path=""):
    if isinstance(value, list):
        return {key for each in value for key in keys_in(each, path)}
    if isinstance(value, dict):
        inner = {key for name, each in value.items() for key in keys_in(each, f"{path}{name}.")}
        return inner | {path + name for name in value}
    return set()


def json_keys(command, *words):
    with tempfile.TemporaryDirectory() as folder:
        return keys_in(json.loads(faultline(command, "--json", *words, cwd=folder).stdout))


def without_comments(*names):
    return re.sub(r"(?s)/\*.*?\*/", "", "".join((ROOT / name).read_text() for name in names))


def system_calls():
    number = 0
    for name, given in re.findall(r"SYS_(\w+)(?: = (\w+))?",
                                  without_comments("lib/linux.h", "lib/faultline.h")):
        number = int(given, 0) if given else number + 1
        yield f"{name.lower()}={number}"


def declarations():
    text = re.sub(r"(?m)^#define (\w+)(.*\\\n)*.*|^#.*", r"\1;", without_comments("mm/policy.h"))
    return {" ".join(each.split()) + ";" for each in re.split(r"[;{}]", text) if each.strip()}


def link_keys():
    lists = re.findall(r"KEYS = \[([^]]*)\]", (ROOT / "tools/web/question.js").read_text())
    return re.findall(r'"([\w-]+)"', "".join(lists))


def offered():
    listing = json_of("policies")
    counters = re.findall(r"X\((\w+)\) ", without_comments("lib/faultline.h"))
    return {
        **{f"flags of {name}": cli.parser_for(name).flags() for name in commands.names()},
        **{f"JSON of {words[0]}{' NAME' * (words == ['demo', 'belady'])}": json_keys(*words)
           for words in JSON_COMMANDS},
        "policies": [name for each in listing["policies"]
                     for name in (each["name"], *each["aliases"])],
        "keys of --set": [*(each["name"] for each in listing["mechanisms"]),
                          *(f"{each['name']}.{option['name']}" for each in listing["policies"]
                            for option in each["options"])],
        "make targets": re.findall(r"(?m)^  make (\S+)", make("help").stdout),
        "keys of the web page's links": link_keys(),
        "system calls": list(system_calls()),
        "counters, by place": [f"{name}={place}" for place, name in enumerate(counters)],
        "mm/policy.h": declarations(),
    }


def promised():
    """A line is words, or else one declaration."""
    groups = re.findall(r"(?m)^([^#\s].*):\n((?:  .*\n)*)", PROMISED.read_text())
    return {heading: set(re.findall(r"\S.*;|\S+", lines)) for heading, lines in groups}


def listed(items):
    lines = items if items[0].endswith(";") else textwrap.wrap(" ".join(items), 98,
                                                               break_on_hyphens=False)
    return "".join(f"  {line}\n" for line in lines)


if __name__ == "__main__":
    groups = promised()
    for heading, items in offered().items():
        groups.setdefault(heading, set()).update(items)
    PROMISED.write_text(HEADING + "".join(f"\n{heading}:\n{listed(sorted(items))}"
                                          for heading, items in groups.items()))
