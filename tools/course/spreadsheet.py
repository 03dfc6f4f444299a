"""A CSV file as people save it, such as a gradebook or a roster."""

from __future__ import annotations

import codecs
import collections
import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from course import saved_text
from launcher.errors import UsageError

SEPARATORS = "\t;,"  # of two that fit equally, the first is taken: names often hold a comma
WORKBOOKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")  # how .xlsx and .ods start, and .xls
POSTING = re.compile(r"(muted|manual posting.*)?")


class Sheet(NamedTuple):
    rows: list[list[str]]  # every row and cell as it is in the file, so they may differ in length
    separator: str
    line_end: str
    encoding: str

    def as_bytes(self) -> bytes:
        """As it was saved, but with no tabs and no UTF-16, which Canvas cannot import."""
        text = io.StringIO()
        for row in self.rows:  # one by one, since a cell is quoted only for the writer's line end
            line = io.StringIO()
            csv.writer(line, delimiter=self.separator.replace("\t", ",")).writerow(row)
            text.write(line.getvalue().removesuffix("\r\n") + self.line_end)
        encoding = "utf-8-sig" if self.encoding.startswith("utf-16") else self.encoding
        return text.getvalue().encode(encoding, "surrogateescape")


def words_in(row: list[str]) -> list[str]:
    """Each cell in small letters and with single spaces, to be compared with a heading."""
    return [" ".join(cell.lower().split()) for cell in row]


def is_points_possible(row: list[str]) -> bool:
    return "points possible" in words_in(row)


def is_nobody(row: list[str]) -> bool:
    """An empty row, or one of those that Canvas puts between the headings and the students."""
    return is_points_possible(row) or all(map(POSTING.fullmatch, words_in(row)))


def fit(text: str, separator: str) -> tuple[int, int]:
    """The most rows that it cuts into the same number of cells, and that number."""
    widths = collections.Counter(map(len, csv.reader(io.StringIO(text, ""), delimiter=separator)))
    return max(((rows, width) for width, rows in widths.items() if width > 1), default=(0, 0))


def read(path: Path) -> Sheet:
    """Raises a UsageError, or an OSError, that names the file."""
    data = path.read_bytes()
    if data.startswith(WORKBOOKS):
        raise UsageError(f"{path} is a workbook or an archive: save the sheet as CSV")
    encoding = saved_text.encoding_of(data)
    if encoding == "utf-8-sig" and not data.startswith(codecs.BOM_UTF8):
        encoding = "utf-8"
    rows = list[list[str]]()
    csv.field_size_limit(max(len(data), csv.field_size_limit()))  # a cell may hold a whole essay
    try:
        text = data.decode(encoding, "surrogateescape")
        text = re.sub(r'\A"?sep=.*?(\r\n?|\n)', "", text)  # a line for Excel, and no row
        separator = max(SEPARATORS, key=lambda each: fit(text, each))
        rows.extend(csv.reader(io.StringIO(text, ""), delimiter=separator, strict=True))
    except UnicodeError:
        raise UsageError(f"{path} is not text, or is cut short: save it as CSV") from None
    except csv.Error as error:
        raise UsageError(f"{path}: row {len(rows) + 1} cannot be read as CSV, so check its "
                         f"quotation marks ({error})") from None
    line_end = re.search(r"\r\n?|\n", text)
    return Sheet(rows, separator, line_end[0] if line_end else "\n", encoding)
