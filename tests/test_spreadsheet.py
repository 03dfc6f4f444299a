"""CSV files as people save them."""

import csv
import io

import pytest

from course import spreadsheet
from launcher.errors import UsageError

ROWS = [["Student", "ID", "Lab 2; part 1 (7)"], ["    Points Possible", "", "100,00"],
        ['Brontë, Zoë "Z"', "011", "1,50"], [], ["Li, Wei", "12", "two\r\nlines\rand more"]]


def saved(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


@pytest.fixture
def read(tmp_path):
    def sheet(data):
        (tmp_path / "a.csv").write_bytes(data)
        return spreadsheet.read(tmp_path / "a.csv")

    return sheet


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_every_cell_is_read_and_written_again(read, encoding, separator):
    sheet = read(saved(ROWS, encoding, delimiter=separator))
    assert sheet.rows == ROWS
    assert sheet.as_bytes() == saved(ROWS, "utf-8-sig" if "16" in encoding else encoding,
                                     delimiter=separator.replace("\t", ","))


@pytest.mark.parametrize("data, rows", [
    (b"sep=;\r\na;b\r\n", [["a", "b"]]), (b'"a","b"\r"c","d"', [["a", "b"], ["c", "d"]]),
    (b"Li, Wei;12\nBo, B;13\n", [["Li, Wei", "12"], ["Bo, B", "13"]]), (b"", []),
    (b"Ada\nBo\n", [["Ada"], ["Bo"]]), (b"a" * 200_000, [["a" * 200_000]]),
], ids=lambda value: str(value)[:20])
def test_other_forms(read, data, rows):
    assert read(data).rows == rows


def test_an_unknown_encoding_loses_no_byte(read):
    data = "Šťastný,1\n".encode("cp1250")
    assert read(data).as_bytes() == data


@pytest.mark.parametrize("data, said", [
    (b"PK\3\4", "save the sheet as CSV"), (b'a,b\n"c,d\ne,f\n', "row 2 cannot be read"),
    ("a,b".encode("utf-16")[:-1], "cut short"),
])
def test_what_is_refused(read, data, said):
    with pytest.raises(UsageError, match=said):
        read(data)


def test_rows_that_name_nobody():
    assert [row[0] for row in [*ROWS, ["", "", "Manual Posting"], [" ", ""]]
            if not spreadsheet.is_nobody(row)] == ["Student", 'Brontë, Zoë "Z"', "Li, Wei"]
