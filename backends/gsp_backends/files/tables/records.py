"""Splitting text into records at a known delimiter, with the quoting of RFC 4180."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

BLANKS = " "
COMMENTS = ("#", "%", "//")
QUOTED = r'"((?:[^"]++|"")*+)"'
DICTIONARY = re.compile(r"""\{(?:\}|['"\d])""")  # How networkx's values begin.

_WORD = re.compile(rf"{QUOTED}(?!\S)|'([^']*+)'(?!\S)|(\(.{{0,200}}?\)(?!\S)|\S+)")
_POINT = r"\(-?[\d.]++(?:, -?[\d.]++)++\)"  # A vertex of one of networkx's grids.
_PREAMBLE = re.compile(r"(?:[ \t]*+(?:(?:#|%|//).*+)?\n)*+")
_MARKS = "\"'{(#%/"


class Row(NamedTuple):
    """The trimmed cells of one record."""

    line: int
    cells: list[str]


def is_content(line: str) -> bool:
    """Say whether a line is neither blank nor a comment."""
    return bool(line := line.lstrip()) and not line.startswith(COMMENTS)


def line_end(text: str, at: int) -> int:
    """Return where the line that holds a position ends."""
    end = text.find("\n", at)
    return len(text) if end < 0 else end


def _words(line: str, number: int) -> list[str]:
    words: list[str] = []
    line = line.rstrip()
    for found in _WORD.finditer(line):
        double, single, bare = found.groups("")
        if bare.startswith("{") and line.endswith("}"):
            return [*words, line[found.start() :]]
        if bare.startswith("#") and (len(words) >= 2 or bare == "#"):
            break
        if bare.startswith('"'):
            raise ValueError(f"line {number} has a quote that is never closed")
        words.append((double.replace('""', '"') or single or bare).strip())
    return words


def _field_pattern(delimiter: str) -> re.Pattern[str]:
    stop = re.escape(delimiter) + r"\n"
    return re.compile(rf' *+(?:{QUOTED} *+|({_POINT}|(?!")[^{stop}]*+))(?![^{stop}])')


def _fields(text: str, at: int, field: re.Pattern[str], number: int) -> tuple[list[str], int]:
    """Return the cells of the record that begins at a position, and where it ends."""
    cells: list[str] = []
    end = line_end(text, at)
    has_dictionary = text[at:end].rstrip().endswith("}")
    while found := field.match(text, at):
        quoted, bare = found.groups()
        if has_dictionary and len(cells) and at < end and DICTIONARY.match(bare or ""):
            return [*cells, text[at:end].strip()], end
        cells.append((bare if quoted is None else quoted.replace('""', '"')).strip())
        at = found.end() + 1
        if text[at - 1 : at] in ("", "\n"):
            return cells, at - 1
    raise ValueError(f"line {number} has a stray or unclosed quote")


def _marked_rows(text: str, delimiter: str) -> Iterator[Row]:
    field, at, number = _field_pattern(delimiter), 0, 1
    while at < len(text):
        end = line_end(text, at)
        if is_content(line := text[at:end]):
            if delimiter == BLANKS:
                yield Row(number, _words(line, number))
            else:
                cells, end = _fields(text, at, field, number)
                yield Row(number, cells)
                number += text.count("\n", at, end)
        at, number = end + 1, number + 1


def _plain_rows(body: str, first_line: int, delimiter: str) -> Iterator[Row]:
    """Split text without quotes or comments. Large files are such, so no loop runs in Python."""
    lines = body.split("\n")
    cells = map(str.split, lines, itertools.repeat(None if delimiter == BLANKS else delimiter))
    if delimiter != BLANKS and re.search(rf"[^\S\n{re.escape(delimiter)}]", body):
        cells = map(list, map(map, itertools.repeat(str.strip), cells))
    return map(tuple.__new__, itertools.repeat(Row), enumerate(cells, first_line))


def records(text: str, delimiter: str) -> list[Row]:
    """Return the records that are neither blank nor comments."""
    body = _PREAMBLE.sub("", text, count=1)
    if any(mark in body for mark in _MARKS):
        rows = _marked_rows(text, delimiter)
    else:
        rows = _plain_rows(body, text.count("\n", 0, len(text) - len(body)) + 1, delimiter)
    return [row for row in rows if any(row.cells)]
