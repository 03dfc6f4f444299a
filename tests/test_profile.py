"""`faultline profile`."""

import csv
import json
import re
import shutil
import tracemalloc

import pytest

from launcher.guest import programs
from launcher.host import binutils, packages
from launcher.profile import recorder
from launcher.profile.program import symbols_in
from support import ROOT, built, execute, faultline, json_of, output_of, refusal_of

SOURCE = ROOT / "tests/linux/blamed.c"
PAGES = 64


def line_of(word, source=SOURCE):
    [number] = [number for number, text in enumerate(source.read_text().splitlines(), 1)
                if word in text]
    return number


def compiled(output, *flags, source=SOURCE):
    execute(*packages.linux_compiler().split(), f"-I{ROOT}", *flags, source, "-o", output,
            check=True)
    return output


@pytest.fixture(scope="module", params=["-O0 -static", "-O2 -static", "-O2 -static-pie"])
def program(request, tmp_path_factory):
    return compiled(tmp_path_factory.mktemp("built") / "blamed", "-g", *request.param.split())


class Profile:
    """It has the JSON of `run`, and each of its lists adds up to that."""

    def __init__(self, *words):
        run = json_of("profile", *words)
        self.lines, self.data, self.notes = run.pop("profile").values()
        assert run == json_of("run", *words)
        for rows in self.lines, self.data:
            for key in "faults", "page_outs", *["tlb_misses"] * ("--tlb" in words):
                assert sum(row[key] for row in rows) == run[key]
            assert [row["faults"] for row in rows] == sorted(
                (row["faults"] for row in rows), reverse=True)

    def at(self, word, source=SOURCE):
        [row] = [row for row in self.lines
                 if (row["file"], row["line"]) == (str(source), line_of(word, source))]
        return row

    def on(self, name):
        [row] = [row for row in self.data if row["name"] == name]
        return row

    def remarked(self, words):
        return [row for row in self.lines if words in (row["remark"] or "")]


def test_it_names_the_line_and_the_variable(program):
    profile = Profile("--frames", 16, program, "columns", 3)
    line, variable = profile.at("/* COLUMNS"), profile.on("tall")
    assert (line, variable) == (profile.lines[0], profile.data[0])
    assert line["function"] == "go_down_columns" and line["source"].endswith("/* COLUMNS */")
    assert variable["faults"] == 3 * PAGES and PAGES - 1 <= variable["first_faults"] <= PAGES
    assert min(line["page_outs"], variable["page_outs"]) > 2 * PAGES
    assert not profile.notes


def test_the_librarys_faults_go_to_the_call_though_the_stack_is_on_the_disk(program):
    profile = Profile("--frames", 8, "--policy", "fifo", program, "library", 1)
    for word, times in ("MEMSET", 1), ("MEMCPY", 2), ("WRITE", 2), ("READ", 2):
        assert times * PAGES <= profile.at(f"/* {word} ")["faults"] < (times + 2) * PAGES
    assert profile.on("stack")["page_outs"] > 10 and not profile.remarked("cannot be found")
    blocks = [f"block made at blamed.c:{line_of(f'/* {word} ')}" for word in ("MALLOC", "REALLOC")]
    for name in *blocks, "notes", "wide":
        assert abs(profile.on(name)["first_faults"] - PAGES) <= 1


def test_it_follows_fork_and_execve():
    profile = Profile("--frames", 16, built("build/linux/blamed"), "fork", 20)
    matrix = ROOT / "user/matrix.c"
    assert profile.at("/* CHILD")["first_faults"] >= 20
    shared = profile.on(f"block made at blamed.c:{line_of('/* MAP */')}")
    assert shared["faults"] == shared["page_outs"] == 20
    assert profile.at("matrix[cell] = ~cell", matrix)["faults"] > 1000
    assert profile.on(f"block made at matrix.c:{line_of('map_pages', matrix)}")["faults"] > 2000


@pytest.mark.parametrize("words", [
    "--policy opt --frames 8 sort 12", "--tuned --frames 32 --set check=1 sort 48",
    "--tlb 4 --frames 16 refs 1 2 3 4 1 2", "--tlb 8 --set watch=4 --frames 16 forker",
    "--policy wsclock --set scope=local --frames 24 --fail-writes 3 copies 3 worker 12 5",
])
def test_the_bundled_runtime_has_no_fault_of_its_own(words):
    profile = Profile(*words.split())
    files = {row["file"].removeprefix(f"{ROOT}/") for row in profile.lines if row["file"]}
    assert files and not profile.remarked("cannot be found")
    assert all(re.fullmatch(r"user/(\w+|runtime/quicksort)\.c", file) for file in files)
    assert bool(profile.remarked("no fault waited")) == ("--tuned" in words)


def test_tlb_misses_have_lines_too():
    profile = Profile("--tlb", 8, built("build/linux/blamed"), "columns", 3)
    assert profile.on("tall")["tlb_misses"] == 3 * PAGES > profile.on("tall")["faults"]
    assert profile.at("/* COLUMNS")["tlb_misses"] >= 3 * PAGES


def test_a_caller_that_cannot_be_found_is_said_to_be_so():
    [lost] = Profile(built("build/linux/blamed"), "made", 20).remarked("cannot be found")
    assert (lost["file"], lost["line"]) == (None, None) and lost["faults"] >= 19


def test_without_g_it_names_functions_and_stripped_it_says_so(tmp_path):
    program = compiled(tmp_path / "plain", "-O2", "-static")
    profile = Profile("--frames", 16, program, "library", 1)
    assert (profile.lines[0]["function"], profile.lines[0]["file"]) == ("call_the_library", None)
    assert profile.on("block made in call_the_library") and "-static -g" in profile.notes[0]
    binutils.run("strip", str(program))
    assert "stripped" in Profile(program, "columns", 1).notes[0]


def test_a_program_whose_own_lines_take_no_fault_is_not_told_to_use_g(tmp_path):
    (tmp_path / "idle.c").write_text("int main(void) { return 0; }")
    profile = Profile(compiled(tmp_path / "idle", "-g", "-static", source=tmp_path / "idle.c"))
    assert not profile.notes and not any(row["file"] for row in profile.lines)


def test_a_program_that_was_copied_in_the_guest_does_not_get_anothers_names(tmp_path):
    (tmp_path / "script").write_text("cat /bin/hello > blamed\nblamed\n")
    done = faultline("profile", "--json", "--add", built("build/linux/blamed"), "sh",
                     input=(tmp_path / "script").read_text())
    run = json.loads(done.stdout)
    assert "Hello" in run["stdout"] and "made or changed inside the guest" in done.stderr
    assert not any("blamed" in (row["file"] or "") for row in run["profile"]["lines"])


def test_the_table_and_each_file_keep_names_as_text(tmp_path):
    source = tmp_path / "=(1) <b>, é.c"
    source.write_text("char big[40 << 12];\nint main(void) {\nfor (int i = 0; i < 40; i++)\n"
                      "++big[i << 12]; /* <img src=x>\x1b[2J */\n}\n")
    program = compiled(tmp_path / "-odd name", "-g", "-static", source=source)
    for ending in "csv", "html":
        table = output_of("profile", "--output", f"p.{ending}", "--callgrind", "p.out",
                          f"./{program.name}", cwd=tmp_path)
    assert re.search(r"\n +39 +39 +0 +0  =\(1\) <b>, é\.c:4 +\+\+big.*\\x1b\[2J", table)
    [row] = [row for row in csv.DictReader((tmp_path / "p.csv").open()) if "big[" in row["source"]]
    assert (row["name"], row["faults"]) == (f"'={source.name[1:]}:4", "39")
    assert row["source"].startswith("'++big")
    assert not re.search("<b>|<img", (tmp_path / "p.html").read_text())

    if shutil.which("callgrind_annotate"):
        done = execute("callgrind_annotate", tmp_path / "p.out", check=True)
        assert re.search(r"\n *39 .* 39 .* \+\+big\[i", done.stdout) and not done.stderr
        total = json_of("run", program)["faults"]
        assert re.search(rf"\n *{total} .*PROGRAM TOTALS", done.stdout)

    source.touch()
    assert "is newer than" in faultline("profile", program).stderr
    source.unlink()
    assert "cannot be read" in faultline("profile", program).stderr


@pytest.mark.parametrize("words, cause", [
    (["--callgrind", "kept", "--add", "kept"], "would overwrite"),
    (["--callgrind", "a.csv", "--output", "a.csv"], "a.csv"),
    (["--callgrind", "none/out"], "none"), (["--output", "kept"], "must end in"),
])
def test_a_bad_output_is_refused_before_the_run(tmp_path, words, cause):
    (tmp_path / "kept").write_text("mine")
    assert cause in refusal_of("profile", *words, "hello", cwd=tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_what_the_linker_has_made_local_does_not_belong_to_the_file_before_it():
    listing = """
        1: 00000000     0 FILE    LOCAL  DEFAULT  ABS crtstuff.c
        2: 00001000     0 FUNC    LOCAL  DEFAULT    8 frame_dummy
        3: 00002000    70 FUNC    LOCAL  HIDDEN     8 __vfprintf_internal.cold
        4: 00000000     0 FILE    LOCAL  DEFAULT  ABS
        5: 00003000    70 FUNC    LOCAL  DEFAULT    8 __mmap"""
    assert [each.name for each in symbols_in(listing, 0, "FUNC")] == [
        "_start", "__vfprintf_internal", "__mmap"]


def test_a_file_that_cannot_run_is_refused_as_by_run():
    assert "not an ELF file" in refusal_of("profile", SOURCE)


def test_the_hosts_memory_does_not_grow_with_the_faults():
    def faults(first):
        return b"".join(recorder.RECORD.pack(recorder.FAULT, 0, False, False, 1, 0x8048100,
                                             0x8048000 + 4 * number, 0)
                        for number in range(first, first + 5000))

    recorded = recorder.Recorder(programs.Job(["hello"]))
    recorded.take_names(b"bin/hello\0")
    recorded.take(recorder.RECORD.pack(recorder.EXECUTE, 0, False, False, 1, 0, 0, 0) + faults(0))
    tracemalloc.start()
    recorded.take(faults(5000))
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert kept < 5000 and sum(recorded.by_data.values()) == 10000
