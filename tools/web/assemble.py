"""Puts the web page together from what mk/web.mk has built:   assemble.py OUTPUT.html

contents.js describes the data that goes into it.
"""

from __future__ import annotations

import html
import json
import re
import string
import sys
from pathlib import Path
from typing import Any

from launcher import cli
from launcher.guest import images, kernel, link, programs
from launcher.host import tree
from launcher.options import flags, policies
from launcher.output import render
from launcher.report import page, replay, stepper

HERE = Path(__file__).parent
BUILT = Path("build/web")
PACKAGES = BUILT / "node_modules"
KERNEL_PIECE = 4096
C_LIBRARY_LICENCE = Path("/usr/share/doc/wasi-libc/copyright")


def interleaved(kernels: list[bytes]) -> bytes:
    """The first piece of each, then the second of each, and so on. The kernels are nearly the same,
    but deflate looks back only 32 KiB, so this makes them pack ten times as small."""
    return b"".join(each[at:at + KERNEL_PIECE].ljust(KERNEL_PIECE, b"\0")
                    for at in range(0, max(map(len, kernels)), KERNEL_PIECE) for each in kernels)


def described(name: str) -> dict[str, Any]:
    """make has built the simulator, and may hold the lock that asking it again would wait for."""
    policy = policies.described_by(Path(policies.simulator_target(name)))
    return {**policy._asdict(), "looks_at_m": "frame_dirty" in policies.source_of(name),
            "settings": [each._asdict() for each in policy.settings.values()
                         if each.group != "boot"]}


def formats() -> list[str]:
    listed = tree.find_in("tools/reader/detect.c", r"formats\[\] = \{([^}]*)")
    return re.findall(r"&(\w+)_format", listed)


def machines() -> list[str]:
    listed = tree.find_in("tools/translate/layout.c", r"machines\[\] = \{([^;]*)")
    return re.findall(r'"([^"]+)"', listed)


def contents() -> dict[str, Any]:
    names = policies.names()
    files = {"worker": BUILT / "worker.js",
             **{name: BUILT / f"{name}.wasm" for name in ("prepare", "explain", "translate")},
             "emulator": PACKAGES / "v86/build/v86.wasm",
             **images.in_bin(BUILT / "user" / name for name in programs.bundled(["user"]))}
    kernels = interleaved([(BUILT / f"kernel/{name}.elf").read_bytes() for name in names])
    return {
        "policies": list(map(described, names)), "defaultPolicy": policies.default_name(),
        "spellings": policies.spellings(), "formats": formats(), "machines": machines(),
        "escapes": {"markdown": render.MARKDOWN_ESCAPES, "latex": render.LATEX_ESCAPES},
        "files": {name: page.packed(path.read_bytes()) for name, path in files.items()},
        "kernels": page.packed(kernels), "kernelPiece": KERNEL_PIECE, "masks": stepper.masks(),
        "signatures": {"swap": images.SWAP_SIGNATURE.decode(), "link": link.SIGNATURE.decode()},
        "streams": {stream.name.lower(): stream.value for stream in link.Stream},
        "frames": {"string": flags.STRING_FRAMES, "replayer": kernel.REPLAYER_FRAMES,
                   "program": programs.DEFAULT_FRAMES, "fewest": programs.FEWEST_FRAMES,
                   "most": replay.MOST_FRAMES},
        "stepped": {"references": replay.limit("REFERENCES"), "pages": replay.limit("PAGES")},
    }


def licences() -> str:
    wanted = json.loads((HERE / "package.json").read_bytes())["dependencies"]
    texts = {f"{name} {version}": "\n".join(file.read_text("utf-8") for file in
                                            sorted((PACKAGES / name).glob("LICENSE*")))
             for name, version in wanted.items()}
    texts["wasi-libc"] = (C_LIBRARY_LICENCE.read_text("utf-8") if C_LIBRARY_LICENCE.exists() else
                          "Its parts are under the CC0, MIT, BSD and Apache 2.0 licences.")
    return "".join(f"<h2>{html.escape(name)}</h2><pre>{html.escape(text)}</pre>\n"
                   for name, text in texts.items())


def as_html() -> str:
    styles = [PACKAGES / "@xterm/xterm/css/xterm.css", HERE / "report/page.css",
              HERE / "report/picture.css", HERE / "page.css"]
    return string.Template((HERE / "page.html").read_text("utf-8")).substitute(
        style="\n".join(file.read_text("utf-8") for file in styles),
        stepper=page.asset("stepper.html"), licences=licences(), data=page.embedded(contents()),
        script=(BUILT / "main.js").read_text("utf-8"))


def write(words: list[str]) -> int:
    [output] = words
    Path(output).write_text(as_html(), "utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(cli.main(sys.argv[1:], write))
