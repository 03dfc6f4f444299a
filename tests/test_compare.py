"""`faultline compare`, and the flags that it shares with `curve`."""

import csv
import json
import re

import pytest

from host_support import limited
from launcher import cli
from launcher.host import limits
from launcher.options import policies
from launcher.runs import survey
from support import BELADY, TEXTBOOK, faultline, json_of, output_of, refusal_of

PROGRAM = ["--run", "hotcold", "24", "200"]


def by_policy(*words, **options):
    return {each["policy"]: each for each in json_of("compare", *words, **options)["results"]}


def test_every_policy_with_the_textbooks_counts():
    results = by_policy(TEXTBOOK)
    assert list(results) == policies.names()
    assert [results[name]["faults"] for name in ("opt", "lru", "fifo")] == [9, 12, 15]
    assert all(each["faults_over_opt"] == each["faults"] - 9 for each in results.values())


def test_the_textbooks_policies_and_the_later_ones_are_groups():
    later = [each["name"] for each in json_of("policies")["policies"] if each["beyond_textbook"]]
    assert {"2q", "car", "sieve"} <= set(later) and "clock" not in later
    assert survey.policy_names("2Q,lru, Later") == list(dict.fromkeys(["2q", "lru", *later]))
    assert sorted(survey.policy_names("textbook") + later) == sorted(policies.names())


def test_six_figure_counts_fit_in_one_table_of_80_columns():
    text = output_of("compare", "--policy", "later", "(1..4) x 30000")
    assert re.search(r"\nactive-inactive +120,000 .* 3.00\n", text)
    assert max(map(len, text.splitlines())) <= 80


def test_a_result_is_what_sim_gives_and_its_distance_from_opt():
    words = ["--policy", "nru", "--frames", 2, "--seed", 5, "--tick", 3, "1w 2 3 1 2w 4 1 3"]
    [result] = by_policy(*words).values()
    fewest = json_of("sim", *words, "--policy", "opt")["faults"]
    assert result == {**json_of("sim", *words), "faults_over_opt": result["faults"] - fewest,
                      "ratio_to_opt": result["faults"] / fewest}


def test_the_table_and_the_csv_have_the_best_first(tmp_path):
    text = output_of("compare", "--policy", "FIFO, lru,", "--output", tmp_path / "a, b.csv",
                     TEXTBOOK)
    assert "in the simulator" in text
    assert re.search(r"\nlru +12 +60% +0 +4.8 ms +\+3 +1.33\nfifo +15 ", text)
    with open(tmp_path / "a, b.csv", newline="") as file:
        rows = [(row["policy"], row["faults"], row["eat_ns"]) for row in csv.DictReader(file)]
    assert rows == [("lru", "12", "4800080.0"), ("fifo", "15", "6000050.0")]


def test_an_option_goes_to_the_policies_that_have_it():
    results = by_policy("--policy", "fifo,aging,wsclock", "--set", "bits=2", "--set", "TAU=1",
                        "--set", "disk-us=5", BELADY)
    assert [[each["settings"].get(key) for key in ("bits", "tau", "disk-us")]
            for each in results.values()] == [[None, None, 5], [2, None, 5], [None, 1, 5]]


def test_standard_input_serves_every_policy():
    results = by_policy("--policy", "fifo,lru", "--file", "-", input=TEXTBOOK)
    assert [each["faults"] for each in results.values()] == [15, 12]


def test_the_kernel_agrees_and_says_that_it_ran():
    words = ["--kernel", "--policy", "fifo,lru", TEXTBOOK]
    assert [(each["engine"], each["faults"], each["faults_over_opt"])
            for each in by_policy(*words).values()] == [("kernel", 15, 6), ("kernel", 12, 3)]
    assert "on the kernel and its MMU" in output_of("compare", *words)


def test_a_programs_trace_gives_the_counts_of_its_real_runs():
    words = ["--policy", "fifo,lru", "--frames", 12, *PROGRAM]
    simulated, real = by_policy(*words), by_policy("--kernel", *words)
    assert simulated["lru"]["format"] == "faultline" and real["lru"]["exit_status"] == 0
    assert simulated["lru"]["faults"] == real["lru"]["faults"] < real["fifo"]["faults"]
    assert simulated["lru"]["faults_over_opt"] == real["lru"]["faults_over_opt"] > 0


def test_the_kernel_stands_in_for_the_longest_run_first(monkeypatch, capsys):
    order, run = [], survey.Survey.run_on_kernel
    monkeypatch.setattr(limits, "jobs", lambda: 1)
    monkeypatch.setattr(survey.Survey, "run_on_kernel",
                        lambda study, point: order.append(point.policy) or run(study, point))
    cli.dispatch(["compare", "--json", "--policy=aging,2q,mru", "--frames=12", *PROGRAM])
    results = json.loads(capsys.readouterr().out)["results"]
    assert order == ["mru", "2q", "aging"] == [each["policy"] for each in reversed(results)]


def test_few_open_files_mean_fewer_runs_at_once():
    done = limited("-n 32", "compare", "--kernel", "--policy=fifo,opt", BELADY)
    assert done.returncode == 0, done.stderr


def test_each_run_of_a_program_gets_the_same_input():
    results = by_policy("--kernel", "--policy", "fifo,clock", "--run", "sh", input="hello you\n")
    assert all("you" in each["stdout"] for each in results.values())


def test_a_program_that_fails_is_noted():
    done = faultline("compare", "--policy", "opt", "--run", "sort", "many")
    assert done.returncode == 0 and "note: sort ended with status 2: " in done.stderr


def test_a_policy_that_cannot_run_hides_no_other(tree):
    for file in tree.glob("mm/policy/*.c"):
        if file.stem not in ("fifo", "lru-matrix", "opt"):
            file.unlink()
    (tree / "mm/policy/mine.c").write_text("not C yet")
    done = faultline("compare", "--json", "--frames", 100_000, BELADY, root=tree)
    answer = json.loads(done.stdout)
    assert [each["policy"] for each in answer["results"]] == ["fifo", "opt"]
    assert list(answer["left_out"]) == ["lru-matrix", "mine"] and "mine is left out" in done.stderr
    assert faultline("compare", "--policy", "fifo,mine", BELADY, root=tree).returncode == 125


@pytest.mark.parametrize("words, cause", [
    ([], "or --run PROGRAM"),
    (["--policy", "fifo,lur", "1"], "unknown policy 'lur'"),
    (["--policy", ",", "1"], "--policy needs names"),
    (["--policy", "fifo,lru", "--set", "tau=1", "1"], "tau is an option of working-set"),
    (["--set", "tua=1", "1"], "unknown key 'tua'"),
    (["--set", "scope=local", "1"], "applies to programs"),
    (["--set", "scope=local", *PROGRAM], "--set scope needs --kernel"),
    (["--tuned", *PROGRAM], "--tuned needs --kernel"),
    (["--fail-reads", "all", *PROGRAM], "--fail-reads needs --kernel"),
    (["--add", "x", "1"], "--add applies to a program"),
    (["1", *PROGRAM], "cannot go with --run"),
    (["--kernel", "--frames", 3, *PROGRAM], "at least 8 frames"),
    (["--output", "x.pdf", "--run", "no-such-program"], "must end in"),
    (["--run", "no-such-program"], "no program 'no-such-program'"),
    (["--file", "no-such-file"], "no-such-file: No such file"),
])
def test_refusals(words, cause):
    assert cause in refusal_of("compare", *words)


def test_a_word_goes_to_the_policies_whose_option_has_it():
    answer = json_of("compare", "--policy", "lfu,nru", "--set", "ties=least-recent", "1 2")
    assert [each["settings"]["ties"] for each in answer["results"]] == ["least-recent", "random"]
