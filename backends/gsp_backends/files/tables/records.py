"""Splitting text into records at a known delimiter, with the quoting of RFC 4180."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

BLANKS = " "
COMMENTS = ("#", "%", "//")
QUOTED = r'"((?>(?:[^"]++|"")*))"'
APOSTROPHED = r"'((?>(?:[^'\n]++|''|(?<=\w)'(?=\w))*))'"
DICTIONARY = re.compile(r"""\{(?:\}|['"\d])""")  # How networkx's values begin.

_WORD = re.compile(rf"{QUOTED}(?!\S)|'([^']*+)'(?!\S)|(\(.{{0,200}}?\)(?!\S)|\S+)")
_POINT = r"\(-?[\d.]++(?>(?:, -?[\d.]++)+)\)"  # A vertex of one of networkx's grids.
_PREAMBLE = re.compile(r"(?>(?:[ \t]*+(?:(?:#|%|//).*+)?\n)*)")
_CHUNK = 2**20  # Characters.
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
    pad = " *+" if delimiter == "\t" else r"[ \t]*+"
    return re.compile(
        rf'{pad}(?:(?:{QUOTED}|{APOSTROPHED}){pad}|({_POINT}|(?!")[^{stop}]*+))(?![^{stop}])'
    )


def _fields(text: str, at: int, field: re.Pattern[str], number: int) -> tuple[list[str], int]:
    """Return the cells of the record that begins at a position, and where it ends."""
    cells: list[str] = []
    end = line_end(text, at)
    has_dictionary = text[at:end].rstrip().endswith("}")
    while found := field.match(text, at):
        quoted, single, bare = found.groups()
        bare = bare if single is None else single.replace("''", "'")
        if has_dictionary and len(cells) and at < end and DICTIONARY.match(found[3] or ""):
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


def _chunked_rows(text: str, at: int, delimiter: str) -> Iterator[Iterator[Row]]:
    line = text.count("\n", 0, at) + 1
    while at < len(text):
        end = line_end(text, at + _CHUNK)
        yield _plain_rows(text[at:end], line, delimiter)
        at, line = end + 1, line + 1 + text.count("\n", at, end)


def each_record(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the records that are neither blank nor comments."""
    start = next(_PREAMBLE.finditer(text)).end()
    rows: Iterator[Row] = itertools.chain.from_iterable(_chunked_rows(text, start, delimiter))
    if any(text.find(mark, start) >= 0 for mark in _MARKS):
        rows = _marked_rows(text, delimiter)
    return (row for row in rows if any(row.cells))


def records(text: str, delimiter: str) -> list[Row]:
    """Return all records at once."""
    return list(each_record(text, delimiter))
