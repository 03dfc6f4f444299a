"""The right results. They come from running the full tree, now or when key.json was recorded."""

from __future__ import annotations

import functools
import json
import threading
from collections.abc import Iterable, Mapping

from course import answers, blame, checks, labs, observation, probe
from course.bench import Bench, NotTheStudents
from course.labs import Item, Lab
from course.observation import Observation
from launcher.errors import UsageError
from launcher.options import policies
from launcher.runs.question import policy_name


@functools.cache
def own_bench() -> Bench:
    return Bench()


def json_lines(names: Iterable[str], values: Mapping[str, object]) -> str:
    lines = (f"{json.dumps(name)}: {json.dumps(values[name], separators=(',', ':'))}"
             for name in dict.fromkeys(names))
    return "{\n" + ",\n".join(lines) + "\n}"


def check_command(lab: Lab, item: Item) -> None:
    try:
        name, args = probe.parse(item.command)
        policy = policy_name(args)
        if policies.file_of(policy) not in lab.section("start"):
            proper = policies.resolve(policy)
            if proper != policy:
                raise UsageError(f"write the policy's own name, {proper}")
    except (UsageError, ValueError) as error:
        raise item.mistake(f"has a bad command: {error}") from None
    if {"counts", "fixed"} & set(item.fields) and (name != "run" or "goal" in item.fields):
        raise item.mistake("has counts, which are for a run command with no goal")
    if item.switch and item.is_question and item.switched_off() != item.command:
        raise item.mistake(f"sets {item.switch}, so its answer would need a solution")
    if "goal" in item.fields and "--policy " not in item.command:
        raise item.mistake("has a goal, so its command needs a --policy")


class Key:
    lock = threading.Lock()  # a class's submissions are graded side by side

    def __init__(self, lab: Lab, afresh: bool = False) -> None:
        self.lab = lab
        stored = {} if afresh else labs.read_stored(f"{lab.folder}/key.json")
        self.stored = {command: observation.from_json(fields)
                       for command, fields in stored.get("results", {}).items()}
        self.digests: dict[str, list[str]] = stored.get("answers", {})

    def can_run(self, command: str) -> bool:
        """A handout can still simulate any policy that it has whole."""
        name, args = probe.parse(command)
        policy = policy_name(args)
        return labs.handout_seed() is None or (
            name == "sim" and policy in policies.names()
            and policies.file_of(policy) not in self.lab.files())

    def results(self, commands: Iterable[str]) -> dict[str, Observation]:
        missing = [command for command in commands if command not in self.stored]
        if not all(map(self.can_run, missing)):
            raise UsageError(f"this handout has the right results only for its own lab.ini and "
                             f"its own seed, {labs.handout_seed()}")
        with self.lock:
            found = own_bench().run(missing)
        for command, seen in found.items():
            if seen.trouble:
                blame.check_host(own_bench(), [seen.trouble])
                raise NotTheStudents(f"this tree cannot supply the right result of `faultline "
                                     f"{command}`: {seen.trouble}")
        return {**self.stored, **found}

    def require_success(self, tests: Iterable[Item]) -> None:
        """Where a submission failed, the full tree must not fail too. Its stand-in plays a policy
        that it lacks."""
        for command in map(Item.switched_off, tests):
            if policy_name(probe.parse(command)[1]) in policies.names():
                self.results([command])
            else:
                self.results([checks.under(name, command) for name in self.lab.listed("stand-in")])

    def for_tests(self, tests: list[Item]) -> dict[str, Observation]:
        for test in tests:
            check_command(self.lab, test)
        found = self.results(command for test in tests for command in checks.yardsticks(test))
        for test in tests:
            for name, _, _ in *test.ranges(), *test.fixed_ranges():
                test.look_up(found[test.switched_off()].counts, name)  # a wrong name shows now
        return found

    def for_questions(self, questions: list[Item]) -> dict[str, list[str]]:
        """The digests of each one's right answers, by answers.identity."""
        for question in questions:
            check_command(self.lab, question)
        missing = [each for each in questions if answers.identity(each) not in self.digests]
        found = self.results(checks.simulated(each.command) for each in missing)
        return {**self.digests,
                **{answers.identity(each): answers.accepted(each,
                                                            found[checks.simulated(each.command)])
                   for each in missing}}

    def recorded(self, seed: int) -> str:
        """The text of a key.json, with a line for each result."""
        tests = self.lab.items("test", seed)
        results = {command: seen[:-1]  # all but what was printed
                   for command, seen in self.for_tests(tests).items()}
        commands = [command for test in tests for command in checks.yardsticks(test)]
        questions = self.lab.items("question", seed)
        digests = self.for_questions(questions)
        return (f'{{"version": {labs.FORMAT_VERSION},\n'
                f'"results": {json_lines(commands, results)},\n'
                f'"answers": {json_lines(map(answers.identity, questions), digests)}}}\n')
