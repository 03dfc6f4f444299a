"""Finds a lab's files among whatever a student has handed in."""

from __future__ import annotations

import functools
import re
import stat
from collections.abc import Callable
from pathlib import Path

from course import answers, saved_text
from course.exports import MOST_BYTES, Files
from course.labs import Lab
from launcher.host import project


def ending(path: Path) -> str:
    return f"{path.parent.name}/{path.name}".lower()


@functools.cache
def our_endings() -> set[str]:
    return {ending(Path(name)) for name in project.files()}


def candidates(wanted: Path, files: list[Path]) -> list[Path]:
    """Those of that name in any letter case, which for mm/policy/clock.c kernel/clock.c is not.
    Course systems and browsers add to a name: smith_123_clock.c, clock-1.c, answers (2).txt.txt."""
    pattern = rf"([^.].*_)?{re.escape(wanted.stem)}([-_ ]?\(?\d+\)?)?\{wanted.suffix}(\.txt)?"
    return [file for file in files if re.fullmatch(pattern, file.name, re.IGNORECASE)
            and (ending(file) == ending(wanted) or ending(file) not in our_endings())]


def text_of(path: Path) -> str:
    status = path.lstat()
    if not stat.S_ISREG(status.st_mode):
        raise ValueError("it is a link, or not a plain file")
    if status.st_size > MOST_BYTES:
        raise ValueError(f"it has more than {MOST_BYTES:,} bytes")
    return saved_text.decode(path.read_bytes())


def read_each(submission: Files, files: list[Path]) -> dict[Path, str]:
    """Those that can be read. If none can, it raises the reason."""
    texts, errors = {}, list[Exception]()
    for file in files:
        try:
            texts[file] = text_of(submission[file])
        except (ValueError, OSError) as error:
            errors.append(error)
    if errors and not texts:
        raise errors[0]
    return texts


def choose(wanted: Path, texts: dict[Path, str],
           has_work: Callable[[str], bool]) -> tuple[Path, str]:
    """The file to take, and a note if the choice is not plain. One that the student has worked on
    goes before one left as it came; then one at the usual path, or with the very name."""
    rivals = [file for file, text in texts.items() if has_work(text)] or list(texts)
    in_place = [file for file in rivals if file.parts[-len(wanted.parts):] == wanted.parts]
    named = [file for file in rivals if file.name.lower() == wanted.name]
    chosen, *equals = [wanted] if wanted in rivals else in_place or named or rivals
    others = [file for file in rivals if texts[file] != texts[chosen]]
    for file in equals:
        if file in others:
            raise ValueError(f"it could be {chosen} or {file}")
    if others:
        return chosen, f"{chosen} was taken, and not {others[0]}, which differs."
    return chosen, "" if chosen in named else f"{chosen} was taken as {wanted}."


def take_files(lab: Lab, submission: Files, copy: Path) -> list[str]:
    """Into `copy`, an untouched handout. Returns notes on what was not taken, or was in doubt."""
    files, notes = sorted(submission), []

    def has_work(name: str, text: str) -> bool:
        if name != lab.answers_file:
            return text != (copy / name).read_text("utf-8")
        sheet = answers.Sheet(text.encode())
        return sheet.answers_any(lab.items("question", 1)) or answers.is_released(lab, sheet)

    for name in [*lab.files(), lab.answers_file]:
        try:
            texts = read_each(submission, candidates(Path(name), files))
            if not texts:
                raise ValueError("it was not handed in")
            chosen, note = choose(Path(name), texts, functools.partial(has_work, name))
            (copy / name).write_text(texts[chosen], "utf-8")
        except (ValueError, OSError) as error:
            note = f"{name} was not taken: {getattr(error, 'strerror', error)}."
        notes.append(note)
    return list(filter(None, notes))
