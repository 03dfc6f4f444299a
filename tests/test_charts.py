"""A chart as text, CSV, SVG, PNG and HTML, and the checks on --output."""

import csv
import html.parser
import io
import sys
from xml.etree import ElementTree

import pytest

from launcher import charts
from launcher.charts import Bars, Chart, Column, Lines, Mark
from launcher.errors import ToolError, UsageError
from launcher.host import packages
from launcher.output import units
from support import ROOT, execute

NASTY = ["=1+1", "$x_1$ costs $2", "</svg><script>alert(1)</script>", "_first", r"\$ & 100%"]
TIMES = Chart("Times", "first line\nsecond line",
              [Column("name", "name"), Column("n", "count"), Column("ns", "time", units.duration)],
              [{"name": "a", "n": 1200, "ns": 8199.8}, {"name": "longer", "n": -5}],
              [Bars("name", ["n"], "count")], ["A note."])


def chart_saying(text):
    return Chart(text, text, [Column("x", "x"), Column("y", text), Column("name", "name")],
                 [{"x": 1, "y": 2, "name": text}, {"x": 2, "y": 3, "name": "plain"}],
                 [Lines("x", ["y"], text, marks=[Mark(2, 3, "a rise")]), Bars("name", ["y"], "y")],
                 [text])


def saved(chart, path):
    charts.check_output(str(path))
    charts.save(chart, str(path))
    return path.read_bytes()


def svg_texts(data):
    return [each.text.strip() for each in ElementTree.fromstring(data).findall(".//{*}text")]


def test_text_is_aligned(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert charts.as_text(TIMES).splitlines() == [
        "Times", "first line", "second line", "",
        "name    count    time",
        "──────  ─────  ──────",
        "a       1,200  8.2 µs",
        "longer     -5", "", "A note."]


def test_a_wide_table_comes_in_blocks_that_keep_the_first_column(monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    headings = [line.split() for line in charts.as_text(TIMES).splitlines() if "name" in line]
    assert headings == [["name", "count"], ["name", "time"]]


def test_csv_has_keys_and_whole_values(tmp_path):
    assert saved(TIMES, tmp_path / "t.CSV") == b"name,n,ns\r\na,1200,8199.8\r\nlonger,-5,\r\n"


@pytest.mark.parametrize("text, cell", [
    ("=1+1", "'=1+1"), ("+1", "'+1"), ("-x", "'-x"), ("@SUM(A1)", "'@SUM(A1)"), (" =1", "' =1"),
    ("\t=1", r"\t=1"), ('a,"b"', 'a,"b"'),
])
def test_a_spreadsheet_takes_text_as_text(tmp_path, text, cell):
    data = saved(chart_saying(text), tmp_path / "t.csv")
    assert list(csv.reader(io.StringIO(data.decode())))[1] == ["1", "2", cell]


@pytest.mark.parametrize("text", NASTY)
def test_a_plot_shows_text_as_it_is(tmp_path, text):
    # The title, the subtitle, an axis, the legend and a bar.
    assert svg_texts(saved(chart_saying(text), tmp_path / "t.svg")).count(text) == 5


def test_control_characters_and_bad_bytes_do_not_break_a_picture(tmp_path):
    assert r"a\x1b\udcff" in svg_texts(saved(chart_saying("a\x1b\udcff"), tmp_path / "t.svg"))


def test_markup_stays_text_in_html(tmp_path):
    tags, texts = [], []
    parser = html.parser.HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append(tag)
    parser.handle_data = texts.append
    parser.feed(saved(chart_saying(NASTY[2]), tmp_path / "t.html").decode())
    assert "script" not in tags and tags.count("svg") == 1 and tags.count("tr") == 3
    assert NASTY[2] in texts


@pytest.mark.parametrize("ending, start", [("png", b"\x89PNG"), ("svg", b"<?xml")])
def test_a_picture_is_the_same_each_time(tmp_path, ending, start):
    first = saved(TIMES, tmp_path / f"a.{ending}")
    assert first.startswith(start) and first == saved(TIMES, tmp_path / f"b.{ending}")


@pytest.mark.parametrize("name, cause", [
    ("plot.pdf", "must end in .csv or .svg or .png or .html"), ("", "must end in"),
    ("nowhere/plot.png", "no folder 'nowhere'"), ("folder.png", "is a folder"),
    ("./input.csv", "would overwrite input.csv"),
])
def test_a_bad_output_is_refused(tmp_path, monkeypatch, name, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "folder.png").mkdir()
    (tmp_path / "input.csv").write_text("1,2")
    with pytest.raises(UsageError, match=cause):
        charts.check_output(name, [None, "input.csv"])


def test_only_pictures_need_matplotlib(tmp_path, monkeypatch):
    monkeypatch.setitem(packages.PROBES, "module", lambda name: None)
    charts.check_output(str(tmp_path / "t.csv"))
    with pytest.raises(ToolError, match="matplotlib is missing.*install"):
        charts.check_output(str(tmp_path / "t.png"))


def test_matplotlib_is_not_imported_for_a_table(tmp_path):
    script = ("import sys; from launcher import cli; "
              "status = cli.main(['curve', '--output', sys.argv[1], '1 2']); "
              "sys.exit(status or 'matplotlib' in sys.modules)")
    done = execute(sys.executable, "-c", script, tmp_path / "t.csv", cwd=ROOT / "tools")
    assert done.returncode == 0, done.stderr
