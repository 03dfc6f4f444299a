"""The seeded questions: the sheet that students fill in, and how its answers are checked."""

from __future__ import annotations

import hashlib
import re
import textwrap
import unicodedata
from collections.abc import Iterable

from course import formula, saved_text
from course.checks import Verdict
from course.labs import Item, Lab
from course.observation import Observation

QUOTES = r"[\"'*`]*"
NUMBER = re.compile(rf"{QUOTES}(?:page |frame |about |~)?(\d{{1,3}}(?:[, ]\d{{3}})+|\d{{1,10}})"
                    r"(?:\.0)?(?: ?[a-z][a-z -]*)?[\"'*`.,;\s]*(?:\(\D*\)\.?)?")
PLAIN = str.maketrans("‘’“”", "''\"\"", "\ufeff\u200b\x1a")
LONGEST_LINE = 200


class Unanswered(ValueError):
    """The sheet has nothing for a question. Any other ValueError is for what cannot be read."""


class Sheet:
    def __init__(self, data: bytes) -> None:
        text = unicodedata.normalize("NFKC", saved_text.decode(data)).lower().translate(PLAIN)
        lines = (line.partition("#")[0].strip()[:LONGEST_LINE] for line in text.splitlines())
        self.lines = list(filter(None, lines))

    def given(self, name: str) -> list[str]:
        """What stands after the name, or on the line below it. The name may follow a bullet or a
        number, and be spelt with other punctuation."""
        spelt = r"[\W_]*".join(re.findall(r"[^\W_]+", name.lower()))
        start = re.compile(rf"\W*(?:\d+[.)]\s*)?{spelt}{QUOTES}(?:\s*([:=\t])\s*|\s+|$)(.*)")
        texts = []
        for line, below in zip(self.lines, [*self.lines[1:], ""]):
            if match := start.fullmatch(line):
                separator, text = match.groups()
                if (separator and text) or NUMBER.fullmatch(text or below):
                    texts.append(text or below)
        return texts

    def number(self, name: str) -> int:
        """Raises a ValueError that tells the student what to fix."""
        numbers = set()
        for text in self.given(name):
            match = NUMBER.fullmatch(text)
            if not match:
                raise ValueError(f"`{name}:` needs one whole number, not '{text[:40]}'.")
            numbers.add(int(re.sub(r"\D", "", match[1])))
        if not numbers:
            raise Unanswered(f"No answer: write a number after `{name}:` in answers.txt.")
        if len(numbers) > 1:
            raise ValueError(f"answers.txt gives `{name}:` more than one answer: keep one.")
        return numbers.pop()

    def answers_any(self, questions: Iterable[Item]) -> bool:
        return any(self.given(question.name) for question in questions)


def is_released(lab: Lab, sheet: Sheet) -> bool:
    """Does it answer questions that only the earlier release asked, and none that are new?"""
    now, then = (lab._replace(only="", released=each).items("question", 1)
                 for each in (False, True))
    return (sheet.answers_any(each for each in then if each not in now)
            and not sheet.answers_any(each for each in now if each not in then))


def how_to_measure(question: Item) -> str:
    """What happens at one replacement is best seen by stopping there."""
    in_gdb = question.replacement and question.command.startswith("refs ")
    return f"tools/faultline {'gdb ' if in_gdb else ''}{question.command}"


def blank_sheet(lab: Lab, seed: int) -> str:
    def comment(text: str) -> str:
        return textwrap.fill(text, 100, initial_indent="# ", subsequent_indent="# ",
                             break_on_hyphens=False)

    parts = [comment(f"{lab.title}. Write one whole number after each name. The questions follow "
                     "from the seed, so leave that as it is.") + f"\nseed: {seed}"]
    for question in lab.items("question", seed):
        command = "" if question.is_sealed else f"#   {how_to_measure(question)}\n"
        parts.append(f"{comment(question.fields['ask'])}\n{command}{question.name}:")
    return "\n\n".join(parts) + "\n"


def measure(question: Item, seen: Observation) -> int:
    """`answer` is a formula, a count, or something about a string's Nth replacement: `victim 2`."""
    if not question.command:
        try:
            return formula.work_out(question.fields["answer"])
        except ValueError as error:
            raise question.mistake(f"has the answer {question.fields['answer']}, but "
                                   f"{error}") from None
    if not question.replacement:
        return question.look_up(seen.counts, question.fields["answer"])
    what, which = question.replacement
    places = [place for place, step in enumerate(seen.steps) if step.victim]
    if which > len(places):
        raise question.mistake(f"asks about replacement {which}, but its command shows only "
                               f"{len(places)}. It must be a short string with enough pages")
    step, before = seen.steps[places[which - 1]], seen.steps[places[which - 1] - 1]
    found = {"victim": step.victim, "frame": step.pages().index(step.page), "page": step.page,
             "dirty": sum("M=1" in frame for frame in before.frames)}[what]
    if not str(found).isdecimal():
        raise question.mistake(f"has the answer '{found}': give its string numbered pages")
    return int(str(found))


def identity(question: Item) -> str:
    """Its name in a key. Unless that would give it away, this is all that its answers depend on."""
    if question.is_sealed:
        return f"{question.name}: {question.fields['ask']}"
    slack = f" within {question.fields['within']}" if "within" in question.fields else ""
    return f"{question.fields['answer']}{slack} of {question.command}"


def digest(question: Item, number: int) -> str:
    """So that a glance at a handout's key does not give the answers away."""
    return hashlib.sha256(f"{identity(question)} {number}".encode()).hexdigest()[:8]


def accepted(question: Item, right: Observation) -> list[str]:
    """`within` is a number, or a percentage."""
    answer, within = measure(question, right), question.fields.get("within", "0")
    slack = answer * int(within[:-1]) // 100 if within.endswith("%") else int(within)
    return sorted(digest(question, number) for number in range(answer - slack, answer + slack + 1))


def judge(question: Item, sheet: Sheet, digests: list[str]) -> Verdict:
    try:
        number = sheet.number(question.name)
    except Unanswered as error:
        return Verdict(0, str(error))
    except ValueError as error:
        return Verdict(0, str(error), remark=str(error))
    if digest(question, number) in digests:
        return Verdict(1)
    command = "" if question.is_sealed else f"\nTo see it: {how_to_measure(question)}"
    return Verdict(0, f"{number} is not the answer to: {question.fields['ask']}{command}")
