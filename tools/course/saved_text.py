"""Text as editors save it: answer sheets, students' C, and the labs' own files."""

from __future__ import annotations

import codecs

GUESS = "cp1252"  # if wrong, it can spoil no name, number or code: those are ASCII


def encoding_of(data: bytes) -> str:
    """UTF-16 shows by its byte-order mark, or else by the zero half of an ASCII character."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return GUESS
    return "utf-8-sig"


def decode(data: bytes) -> str:
    return data.decode(encoding_of(data), "replace").replace("\r\n", "\n").replace("\r", "\n")
