"""The tests build many copies of the tree, which differ in a file or two. They share a ccache.

As a script, it runs a command with that cache, so that the tree's own build can fill it.
"""

import os
import shlex
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "build/ccache"
COMPILERS = "cc", "i686-linux-gnu-gcc"

# An object from the cache names another folder as its source's, so the tree itself only gives.
# Another user only takes. No cache can hold the joining of the fast kernel, so a copy does without.
STAND_IN = """#!/bin/sh
case " $* " in *" -flto "*) [ . -ef {root} ] || exit 1 ;; esac
case " $* " in *" -c "*) ;; *) exec {compiler} "$@" ;; esac
[ . -ef {root} ] && export CCACHE_RECACHE=1
[ -w {cache} ] || export CCACHE_READONLY=1 CCACHE_NOSTATS=1 CCACHE_TEMPDIR="${{TMPDIR:-/tmp}}"
[ "$(ulimit -f)" != unlimited ] ||
    CCACHE_DIR={cache} CCACHE_NOHASHDIR=1 CCACHE_NOCOMPRESS=1 CCACHE_DEPEND=1 CCACHE_MAXSIZE=1G \\
    CCACHE_SLOPPINESS=locale exec {ccache} {compiler} "$@"
exec {compiler} "$@"
"""


def put_on_path():
    """Once, before any worker starts."""
    ccache, programs = shutil.which("ccache"), FOLDER / "bin"
    if not ccache or str(programs) in os.environ["PATH"] or not os.access(ROOT, os.W_OK):
        return
    programs.mkdir(parents=True, exist_ok=True)
    for name in filter(shutil.which, COMPILERS):
        paths = {"root": ROOT, "cache": FOLDER, "ccache": ccache, "compiler": shutil.which(name)}
        draft = programs / f"{name}.{os.getpid()}"
        draft.write_text(STAND_IN.format_map({key: shlex.quote(str(path))
                                              for key, path in paths.items()}))
        draft.chmod(0o755)
        draft.replace(programs / name)
    os.environ["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"


if __name__ == "__main__":
    put_on_path()
    os.execvp(sys.argv[1], sys.argv[1:])
