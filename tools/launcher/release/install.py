"""Installs the source with the command, since the command builds what it needs as it goes."""

from __future__ import annotations

import compileall
import os
import shutil
from pathlib import Path

from launcher.errors import UsageError
from launcher.host import project, tree
from launcher.release import completion, manual

HOME = "share/faultline"
COMMAND = "bin/faultline"
COMMAND_LINK = f"../{HOME}/tools/faultline"  # relative, so that the prefix can be moved
GENERATED = {"share/man/man1/faultline.1": manual.page,
             "share/bash-completion/completions/faultline": completion.script}


def remove_home(home: Path) -> None:
    if home == tree.SOURCE or home.exists() and not (home / tree.INSTALLED_MARK).exists():
        raise UsageError(f"{home} is this tree, or was not made by `make install`, so it is left "
                         "alone. Run make in another copy, or choose another PREFIX")
    if home.exists():
        shutil.rmtree(home)


def install(prefix: Path) -> Path:
    """Replaces any earlier installation, and returns the command's path."""
    os.umask(0o022)
    home, command = (prefix / HOME).resolve(), prefix / COMMAND
    texts = {prefix / name: generate() for name, generate in GENERATED.items()}
    remove_home(home)
    for folder in home, command.parent, *(path.parent for path in texts):
        folder.mkdir(parents=True, exist_ok=True)
    (home / tree.INSTALLED_MARK).write_text("The command builds this copy in the user's cache.\n")
    tree.copy_files(project.files(), home)
    compileall.compile_dir(str(home / "tools"), ddir="tools", quiet=1)
    for path, text in texts.items():
        path.write_text(text, "utf-8")
    command.unlink(missing_ok=True)
    command.symlink_to(COMMAND_LINK)
    return command


def uninstall(prefix: Path) -> None:
    remove_home((prefix / HOME).resolve())
    command = prefix / COMMAND
    if command.is_symlink() and os.readlink(command) == COMMAND_LINK:
        command.unlink()
    for name in GENERATED:
        (prefix / name).unlink(missing_ok=True)
