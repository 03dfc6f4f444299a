"""Quizzes for a class: even, different, and with sim's answers in every kind of file."""

import csv
import html
import io
import re
import zipfile
from xml.etree import ElementTree

import pytest

from course.quiz import even, roster
from launcher import cli
from launcher.errors import UsageError
from support import faultline, json_of, output_of, refusal_of

NAMES = ["=1+1", "<b>Ada</b> & &&058; [html]", r"\input{x} 50% #1 ~a::b {=c} $d_e^\\", "Nguyễn, Lê"]


def from_gift(path):
    """Each question's name, HTML and right answers, by the steps of Moodle's reader."""
    def restored(text):
        return re.sub(r"\0(\d+);", lambda found: chr(int(found[1])), text)

    category, *blocks = path.read_text("utf-8").strip().split("\n\n")
    assert category == f"$CATEGORY: {path.stem}"
    for block in blocks:
        hidden = re.sub(r"\\([\\:#={}~n])",
                        lambda found: "\0%d;" % ord(found[1].replace("n", "\n")), block)
        name, text, answers = re.fullmatch(r"::([^:]*)::\[html\]([^{}]*)\{=([^{}~#>*]*)\}",
                                           hidden).groups()
        assert "<" not in name and "&&" not in name  # Moodle would drop or change those
        yield (html.unescape(restored(name)), restored(text),
               [each.strip() for each in answers.split("=")])


def from_qti(path):
    with zipfile.ZipFile(path) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        file = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file")
        group = ElementTree.fromstring(archive.read(file.get("href"))).find(
            "{*}assessment/{*}section/{*}section")
    assert group.findtext("{*}selection_ordering/{*}selection/{*}selection_number") == "1"
    items = group.findall("{*}item")
    assert len({item.get("ident") for item in items}) == len(items)
    for item in items:
        box = item.find(".//{*}response_str").get("ident")
        assert item.findtext(".//{*}respcondition/{*}setvar") == "100"
        yield (item.get("title"), item.findtext(".//{*}mattext[@texttype='text/html']"),
               [each.text for each in item.findall(f".//{{*}}varequal[@respident='{box}']")])


READERS = {"gift": from_gift, "zip": from_qti}


def key_in(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))))


def victims(steps):
    return [step["victim"] for step in steps if step["victim"]]


def physical(steps):
    return [hex(step["physical"]) for step in steps]


def tlb_hits(steps):
    return [str(number) for number, step in enumerate(steps, 1) if step["tlb_hit"]]


@pytest.mark.parametrize("ending, flags, runs, words_of", [
    ("gift", "--policy lru --writes --replacements 4", ["--policy lru"], victims),
    ("zip", "--policy opt --replacements 5", ["--policy opt"], victims),
    ("gift", "--kind table --policy nru", ["--policy nru"], victims),
    ("zip", "--kind addresses --writes --replacements 4", ["--page-size 256"], physical),
    ("gift", "--window 3 --replacements 9", ["--window 3"], victims),
    ("zip", "--tlb 2 --frames 4 --replacements 5", ["--tlb 2 --frames 4"], tlb_hits),
    ("gift", "--policy fifo,clock", ["--policy fifo", "--policy clock"], victims),
    ("zip", "--belady", ["--policy fifo", "--policy fifo --frames 4"], victims),
])
def test_the_imported_answers_and_the_key_are_sims(ending, flags, runs, words_of, tmp_path):
    path = tmp_path / f"q.{ending}"
    output_of("quiz", "--count", 3, *flags.split(), "--output", path, "--key", tmp_path / "key.csv")
    questions = list(READERS[ending](path))
    assert len({text for _, text, _ in questions}) == 3
    needed = set()
    for (_, text, answers), row in zip(questions, key_in(tmp_path / "key.csv")):
        string = re.search(r"in this order:</p><p>(.*?)</p>", text)[1]
        start = [word for table in re.findall(r"<pre>(.*?)</pre>", text, re.DOTALL)
                 for word in ("--start", table)]
        results = [json_of("sim", "--steps", *run.split(), *start, string) for run in runs]
        words = [word for each in results for word in words_of(each["steps"])]
        assert answers[0] == row["typed"] == " ".join(words) and ", ".join(words) in answers
        faults = [each["faults"] for each in results]
        assert [int(row[name]) for name in row if name.endswith("faults")] == faults
        assert len(set(faults)) == len(runs) and (flags != "--belady" or faults == sorted(faults))
        needed.add(results[0]["replacements"])
    [replacements] = needed
    assert "--replacements" not in flags or flags.endswith(f" {replacements}")


@pytest.mark.parametrize("kind, ending", [("levels", "gift"), ("table-size", "zip"),
                                          ("walk", "gift")])
def test_the_answers_on_page_tables_are_translates(kind, ending, tmp_path):
    path = tmp_path / f"q.{ending}"
    quizzes = json_of("quiz", "--kind", kind, "--count", 4, "--output", path)["quizzes"]
    assert len({quiz["exercise"] for quiz in quizzes}) == 4
    for quiz, (_, text, answers) in zip(quizzes, READERS[ending](path)):
        told = json_of("translate", *quiz["flags"], *quiz["string"].split())
        layout, words = told["layout"], answers[0].split()
        assert len(layout["levels"]) == (2 if kind == "walk" else 3)
        assert all(address in text for address in quiz["string"].split())
        if kind == "walk":  # translate is not told of the one write to a protected page
            mapped = {f"{each['physical']:#010x}" for each in told["addresses"]
                      if not each["fault"]}
            assert words.count("fault") == 4 and len(words) == 7
            assert set(words) - mapped == {"fault"}
        else:
            assert list(map(int, words)) == (
                [index for each in told["addresses"] for index in each["indexes"]] or
                [layout["flat_bytes"], layout["table_bytes"]])


@pytest.mark.parametrize("replacements", [3, 12])
def test_the_fewest_and_the_most_replacements_are_found(replacements):
    quizzes = json_of("quiz", "--count", 20, "--replacements", replacements)["quizzes"]
    assert len({quiz["string"] for quiz in quizzes}) == 20
    for quiz in quizzes:
        pages = quiz["string"].split()
        assert quiz["results"][0]["replacements"] == replacements
        assert set(pages) == set("123456") and all(map(str.__ne__, pages, pages[1:]))
    assert quizzes[-1] == json_of("quiz", "--seed", quizzes[-1]["seed"],
                                  "--replacements", replacements)


def test_a_larger_class_keeps_its_first_exercises_and_another_seed_has_none_of_them():
    small, large, other = ([quiz["string"] for quiz in json_of(
        "quiz", "--replacements", 7, "--seed", seed, "--count", count)["quizzes"]]
        for seed, count in ((5, 4), (5, 20), (6, 20)))
    assert small == large[:4] and not set(large) & set(other)


@pytest.mark.parametrize("ending", ["html", "tex", "gift", "zip"])
def test_names_stay_text_and_no_seed_is_shown(ending, tmp_path):
    path, key = tmp_path / f"q.{ending}", tmp_path / "key.csv"
    (tmp_path / "names").write_text("".join(f'"{name}"\n' for name in NAMES), "utf-8")
    made = json_of("quiz", "--seed", 987654, "--replacements", 6, "--roster", tmp_path / "names",
                   "--output", path, "--key", key)
    assert [quiz["name"] for quiz in made["quizzes"]] == NAMES
    assert [row["name"] for row in key_in(key)] == ["'=1+1", *NAMES[1:]]
    if ending in READERS:
        text = str(questions := list(READERS[ending](path)))
        titles = [name for name, _, _ in questions]
    else:
        text = path.read_text("utf-8")
        titles = [html.unescape(each) for each in re.findall("<h1>([^<]*)</h1>", text)]
    if ending == "tex":
        assert (r"3: \textbackslash{}input\{x\} 50\% \#1 \textasciitilde{}a::b \{=c\} \$d\_e"
                in text and r"\standin{ễ}{1EC5}{\~{\^{e}}}" in text)
    else:
        assert titles == [f"Exercise {number}: {name}" for number, name in enumerate(NAMES, 1)]
    assert not any(str(each["seed"]) in text for each in (made, *made["quizzes"]))


def test_a_printed_page_has_a_line_for_the_name_and_an_empty_grid(tmp_path):
    flags = "--kind", "addresses", "--seed", 4321, "--output"
    quiz = json_of("quiz", *flags, tmp_path / "q.html")
    page = (tmp_path / "q.html").read_text("utf-8")
    assert "<h1>Exercise 1</h1>" in page and "Name:" in page and "4321" not in page
    rows = {label: cells for label, *cells in (
        row.split("<td>") for row in re.findall("<tr><th>(.*)", page.partition('"grid"')[2]))}
    assert rows["address"] == ["", *quiz["string"].split()]
    assert {"victim", "physical"} < set(rows) and rows["page"] == ["start", *[""] * 5]
    assert not any(any(rows[label]) for label in set(rows) - {"step", "address", "page", ""})

    output_of("quiz", *flags, tmp_path / "q.tex", "--part", "both")
    asked, answered, end = (tmp_path / "q.tex").read_text("utf-8").split(r"\clearpage")
    assert asked.startswith(r"\documentclass") and end.strip() == r"\end{document}"
    first = hex(quiz["results"][0]["steps"][0]["physical"])
    assert "Name:" in asked and first not in asked and f"& {first} &" in answered


def test_a_large_grid_is_cut_to_fit_the_page(tmp_path):
    output_of("quiz", "--frames", 16, "--length", 60, "--writes", "--output", tmp_path / "q.html")
    tables = (tmp_path / "q.html").read_text("utf-8").split('class="grid" style="width: ')[1:]
    assert all(float(each.partition("mm")[0]) <= 180 and each.count("<tr>") < 40 for each in tables)
    assert sum(row.count("<td>") for row in re.findall("<th>frame .*", "".join(tables))) == 16 * 60


def test_a_class_on_standard_output(tmp_path):
    (tmp_path / "names").write_text("*Ada*\nAlan\n")
    text = output_of("quiz", "--roster", tmp_path / "names", "--table=markdown", "--kind=levels")
    assert re.findall("^## (.*)", text, re.MULTILINE) == [
        r"Exercise 1: \*Ada\*", r"Answer 1: \*Ada\*", "Exercise 2: Alan", "Answer 2: Alan"]


@pytest.mark.parametrize("text, students", [
    ("Ada Byron\n\n Alan\xa0 Turing \nAda Byron", ["Ada Byron", "Alan Turing", "Ada Byron"]),
    ("Name\nByron, Ada\nTuring", ["Byron, Ada", "Turing"]),
    ('Student,ID,SIS User ID,Lab 1 (7)\n    Points Possible,,,100\n"Byron, Ada",101,s1,88\n',
     ["Byron, Ada (101)"]),
    ('"First name";"Last name";"ID number";"Email address"\nAda;Byron;7;a@example.org\n;Sun;;\n',
     ["Ada Byron (7)", "Sun"]),
    ("Class of 2027\n\nSurname\tName\nByron\tAda\n", ["Ada Byron"]),
    ('"Ada\nByron\x1b"\n', [r"Ada Byron\x1b"]),
])
def test_rosters(text, students, tmp_path):
    (tmp_path / "roster").write_text(text, "utf-16")
    assert list(map(str, roster.read(tmp_path / "roster"))) == students


@pytest.mark.parametrize("text, said", [
    ("", "names no student"), ("Student,ID\n", "names no student"),
    ("Name,ID\nAda,1\n,2\n", "row 3 has no name"),
    ("Name,ID\nByron, Ada,1\n", "row 2 has more cells"),
    ("Vorname,Nachname,Note\nAda,Byron,1\n", "no heading says"),
])
def test_bad_rosters(text, said, tmp_path):
    (tmp_path / "roster").write_text(text)
    with pytest.raises(UsageError, match=said):
        roster.read(tmp_path / "roster")


@pytest.mark.parametrize("words, said", [
    ("--replacements 13", "from 3 to 12, never 13"),
    ("--kind table --replacements 0", "from 1 to 5, never 0"),
    ("--kind walk --replacements 2", "--replacements cannot go"),
    ("--count 2 --roster old.html", "not allowed with"),
    ("--count 5001", "at most 5,000"),
    ("--output q.pdf", "must end with"),
    ("--output q.gift --part exercise", "always has the answers"),
    ("--output q.tex --table latex", "--table cannot go"),
    ("--roster=", "needs a file's name"),
    ("--key key.html", "--part answer"),
    ("--roster old.html --output old.html", "would overwrite"),
    ("--output old.html --replacements 99", "never 99"),
])
def test_refusals_lose_nothing(words, said, tmp_path):
    (tmp_path / "old.html").write_text("kept")
    assert said in refusal_of("quiz", *words.split(), cwd=tmp_path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["kept"]


def test_a_key_that_cannot_be_written_keeps_the_old_quiz(tmp_path):
    (tmp_path / "old.html").write_text("kept")
    done = faultline("quiz", "--output", "old.html", "--key", "no/key.csv", cwd=tmp_path)
    assert done.returncode and "no/key.csv" in done.stderr
    assert [each.read_text() for each in tmp_path.iterdir()] == ["kept"]


@pytest.mark.parametrize("words, said", [
    ("--policy opt --replacements 12", "no exercise with 12 replacements"),
    ("--count 9 --frames 1 --pages 2 --length 3", "only 2 of 9 different"),
    ("--count 9 --policy lru,lru-counter", "separates lru and lru-counter"),
    ("--count 9 --belady --policy lru", "stack policy"),
])
def test_a_search_gives_up(words, said, monkeypatch):
    monkeypatch.setattr(even, "PATIENCE", 20)
    monkeypatch.setattr(even, "SAMPLE", 5)
    with pytest.raises(UsageError, match=said):
        cli.dispatch(["quiz", *words.split()])
