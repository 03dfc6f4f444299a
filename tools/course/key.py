"""The right results. They come from running the full tree, now or when key.json was recorded."""

from __future__ import annotations

import functools
import json
import shutil
import threading
from collections.abc import Iterable, Mapping

from course import answers, bench, blame, checks, lab_file, labs, observation, probe
from course.bench import Bench, NotTheStudents
from course.labs import Item, Lab
from course.observation import Observation
from launcher.errors import UsageError, closest
from launcher.host import project, scratch, tree
from launcher.options import policies
from launcher.runs.question import policy_name


@functools.cache
def own_bench() -> Bench:
    return Bench()


def json_lines(names: Iterable[str], values: Mapping[str, object]) -> str:
    lines = (f"{json.dumps(name)}: {json.dumps(values[name], separators=(',', ':'))}"
             for name in dict.fromkeys(names))
    return "{\n" + ",\n".join(lines) + "\n}"


def is_slip(lab: Lab, name: str, counts: Mapping[str, int]) -> bool:
    """Students' counters can have any name. But one that is much like another count is a slip,
    unless the file that they start from has it."""
    starts = (tree.SOURCE / lab.folder / start for start in lab.section("start").values())
    return bool(closest(name, counts)) and not any(f'"{name}"'.encode() in start.read_bytes()
                                                   for start in starts)


def check_counts(lab: Lab, test: Item, results: checks.Results) -> None:
    """So that a mistake shows before any student's work is judged by it."""
    counts = results.get(test.switched_off(), Observation()).counts
    for name, _, _ in test.fixed_ranges():
        if not test.is_students(name) or is_slip(lab, name, counts):
            test.look_up(counts, name)
    for name, _, _ in test.ranges():
        test.look_up(results[test.yardstick_for(name)].counts, name)
    if (most := test.most()) and test.look_up(counts, most[0]) <= most[1]:
        raise test.mistake(f"has a goal that this tree meets already, with {counts[most[0]]:,} "
                           f"{most[0]}. The tree must hold the code that students start from")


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
    if "goal" in item.fields and not item.most() and "--policy " not in item.command:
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

    def run(self, commands: list[str]) -> dict[str, Observation]:
        """One that turns on the students' mechanism runs in a copy that has the solution."""
        solved = list(filter(self.lab.needs_solution, commands))
        found = own_bench().run(command for command in commands if command not in solved)
        if solved and not self.lab.solution():
            raise UsageError(f"the right result of `faultline {solved[0]}` needs the solution of "
                             f"lab {self.lab.number}, and this copy has none")
        if solved:
            with scratch.build_folder() as folder:
                tree.copy_files(project.files(), folder)
                for name, path in self.lab.solution().items():
                    shutil.copyfile(path, folder / name)
                bench.lend_build(folder)
                found.update(Bench(folder, own_bench().jobs).run(solved))
        return found

    def results(self, commands: Iterable[str]) -> dict[str, Observation]:
        missing = [command for command in commands if command not in self.stored]
        if not all(map(self.can_run, missing)):
            raise UsageError(f"this handout has the right results only for its own lab.ini and "
                             f"its own seed, {labs.handout_seed()}")
        with self.lock:
            found = self.run(missing)
        for command, seen in found.items():
            if seen.trouble:
                blame.check_host(own_bench(), [seen.trouble])
                raise NotTheStudents(f"this tree cannot supply the right result of `faultline "
                                     f"{command}`: {seen.trouble}")
        self.stored.update(found)
        return self.stored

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
            check_counts(self.lab, test, found)
        return found

    def for_questions(self, questions: list[Item]) -> dict[str, list[str]]:
        """The digests of each one's right answers, by answers.identity."""
        for question in questions:
            if question.command:
                check_command(self.lab, question)
        # A sealed question's name does not show that its answer has changed.
        missing = [each for each in questions if answers.identity(each) not in self.digests
                   or each.is_sealed and labs.handout_seed() is None]
        for each in missing:
            if each.fields["answer"] == lab_file.SEALED:
                raise each.mistake("has no answer in key.json: restore both from a fresh copy")
        found = {"": Observation(),
                 **self.results(checks.simulated(each.command) for each in missing if each.command)}
        return {**self.digests,
                **{answers.identity(each): answers.accepted(each,
                                                            found[checks.simulated(each.command)])
                   for each in missing}}

    def recorded(self, seed: int, with_hidden: bool = True) -> str:
        """The text of a key.json, with a line for each result."""
        tests, questions = self.lab.items("test", seed), self.lab.items("question", seed)
        results = {command: seen[:-1]  # all but what was printed
                   for command, seen in self.for_tests(tests).items()}
        digests = self.for_questions(questions)
        tests, questions = ([each for each in items if with_hidden or not each.is_hidden]
                            for items in (tests, questions))
        commands = [command for test in tests for command in checks.yardsticks(test)]
        return (f'{{"version": {labs.FORMAT_VERSION},\n'
                f'"results": {json_lines(commands, results)},\n'
                f'"answers": {json_lines(map(answers.identity, questions), digests)}}}\n')
