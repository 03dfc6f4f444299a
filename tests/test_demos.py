"""Each demo's claim holds on the kernel's counts, and what a demo prints is true."""

import csv
import shlex

import pytest

from launcher import charts
from launcher.demos import DEMOS, experiment, report
from launcher.errors import ToolError
from support import ROOT, json_of, output_of, refusal_of


def rises(line):
    counts = list(line.values())
    return any(later > earlier for earlier, later in zip(counts, counts[1:]))


# The claims, stated apart from the demos' own verdicts. Each takes Runs.line.

def belady(line):
    assert (line("faults", "fifo")[3], line("faults", "fifo")[4]) == (9, 10)
    assert not rises(line("faults", "lru")) and not rises(line("faults", "opt"))


def locality(line):
    faults = line("faults", "12 frames")
    assert faults["columns"] >= 50 * faults["rows"]


def dirty(line):
    for frames, writes in line("page_outs", "clock").items():
        assert line("page_outs", "enhanced-clock")[frames] < writes


def forgetting(line):
    assert (line("old_pages", "nfu")[8], line("old_pages", "aging")[8]) == (3, 0)
    assert line("faults", "nfu")[8] > 4 * line("faults", "aging")[8]


def scans(line):
    scan, loop = line("refaults", "scan"), line("refaults", "loop")
    assert (scan["lru"], loop["lru"]) == (3 * 16, 9 * 36)  # every one that there can be
    assert all(scan[name] <= 16 for name in ("2q", "arc", "car", "active-inactive", "s3-fifo"))
    assert all(loop[name] < 2 * loop["opt"] for name in ("lirs", "clock-pro"))
    assert loop["arc"] == loop["lru"]


def scan_rate(line):
    slowest, *between, fastest = line("faults").values()
    assert min(slowest, fastest) > 1.15 * min(between)


def watermarks(line):
    without, *with_daemon = line("write_waits").values()
    assert max(with_daemon) < without / 2
    assert line("elapsed_ns")[2] < line("elapsed_ns")[0]


def read_ahead(line):
    assert line("faults", "sequential")[0] >= 4 * line("faults", "sequential")[15]
    assert line("faults", "random")[15] == pytest.approx(line("faults", "random")[0], rel=0.05)


def scope(line):
    shared, apart = line("worker_faults", "global"), line("worker_faults", "local")
    assert shared["with a hog"] > 3 * shared["alone"]
    assert apart["with a hog"] <= apart["alone"] + 2


def working_set(line):
    sizes = list(line("working_set").values())
    assert sizes == sorted(sizes) and sizes[-1] > 4 * sizes[0]
    assert 128 <= sizes[-2] == sizes[-1] <= 128 + 6


def thrashing(line):
    plain, held = line("cpu_utilisation", "plain"), line("cpu_utilisation", "load control")
    assert plain[1] < plain[2] < plain[4] > plain[8] > plain[12]
    assert plain[12] < plain[4] / 4
    assert min(held[jobs] for jobs in (4, 6, 8, 12)) > 0.8 * plain[4]


def prepaging(line):
    assert line("faults_a_turn")["prepaged"] < line("faults_a_turn")["on demand"] / 4
    assert line("elapsed_ns")["prepaged"] < line("elapsed_ns")["on demand"]


def mapped_files(line):
    assert line("faults")["read"] > 4 * line("faults")["shared"]
    assert line("cow_copies")["private"] - line("cow_copies")["shared"] == 16
    assert line("changed") == {"read": 16, "shared": 16, "private": 0}


def pff(line):
    equal, by_rate = line("faults", "equal"), line("faults", "pff")
    assert equal[24] == by_rate[24] and all(by_rate[pages] < pages + 30 for pages in by_rate)
    assert equal[52] > 2 * by_rate[52]


def cow(line):
    assert all(0 < copies - changed <= 3 for changed, copies in line("cow_copies").items())
    assert len(set(line("faults").values())) == 1


def tlb(line):
    plain, tagged = line("tlb_misses", "no tags"), line("tlb_misses", "tags")
    assert min(plain[16], tagged[16]) >= 2 * 24 * 200  # every touch
    assert plain[32] == plain[128] > 10 * tagged[128]


def page_size(line):
    misses, memory = line("tlb_misses"), line("memory_kib")
    assert not rises(misses) and misses[4] > 100 * misses[256]
    assert 2048 < memory[4] < 2100 and memory[4096] == 3 * 4096


@pytest.mark.parametrize("name", DEMOS)
def test_the_claim_comes_out_and_is_not_made_when_it_does_not(name):
    demo = DEMOS[name]
    runs = experiment.carry_out(demo)
    globals()[name.replace("-", "_")](runs.line)
    assert demo.judge(runs).holds
    assert report.notice(demo, runs).endswith(demo.why)
    assert charts.files.contents(report.as_chart(demo, runs), ".csv").count(b"\n") > 2

    all_alike = experiment.Runs(run._replace(figures=runs[-1].figures) for run in runs)
    assert not report.as_json(demo, all_alike)["holds"]
    assert report.notice(demo, all_alike).endswith(f"This does not show that {demo.claim}.")


def test_the_printed_commands_give_the_figures_of_the_table_and_the_csv(tmp_path):
    text = output_of("demo", "Scope", "--output", tmp_path / "scope.csv")
    commands = [shlex.split(line)[1:] for line in text.splitlines()
                if line.startswith("  faultline ")]
    faults = [json_of(*words)["processes"][1]["faults"] for words in commands]
    rows = [["alone", *map(str, faults[0::2])], ["with a hog", *map(str, faults[1::2])]]
    assert [line.rsplit(None, 2) for line in text.splitlines()
            if line.startswith(("alone", "with a hog"))] == rows
    with open(tmp_path / "scope.csv", newline="") as file:
        assert list(csv.reader(file))[1:] == rows


def test_json_has_every_run_and_a_plot_can_be_saved_with_it(tmp_path):
    answer = json_of("demo", "prepaging", "--output", tmp_path / "plot.svg")
    assert answer["holds"] and answer["question"] in (tmp_path / "plot.svg").read_text()
    for row in answer["results"]:
        assert json_of(*shlex.split(row["command"])[1:])["faults"] == row["faults"]


def test_the_list_and_the_manual_name_them_all():
    names = [each["name"] for each in json_of("demo")["demos"]]
    listing, manual = output_of("demo"), (ROOT / "docs/demos.md").read_text()
    assert len(names) == 17
    assert all(f"  {name} " in listing and f"| `{name}` |" in manual for name in names)


@pytest.mark.parametrize("words, said", [
    (["trashing"], "did you mean thrashing?"),
    (["--output", "plot.svg"], "needs a demo's NAME"),
    (["belady", "--output", "plot.pdf"], "must end in"),
])
def test_bad_usage_is_refused(words, said):
    assert said in refusal_of("demo", *words)


def test_a_run_that_fails_gives_no_figures():
    with pytest.raises(ToolError, match="status 137"):
        experiment.answer_to("run --frames 8 --swap 0 sequential 64")
