"""Splitting delimited text into rows."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from gsp_backends.files.listing import Options

BLANKS = " "
_DELIMITERS = "\t;|,"  # A comma last, since it also occurs in the numbers of the others.
_COMMENTS = ("#", "%", "//")
_SAMPLE = 200  # Lines.
_QUOTED = re.compile(r'"[^"]*"|\([^()]*\)')
_WORD = re.compile(r"""(\{.*\})\s*$|"((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\(.*?\)(?!\S)|\S+)""")
_TRAILER = re.compile(r"\s(\{.*\}\s*|# [^,;|\t]*)$")  # A dictionary of values, or a comment.
_DECIMAL_COMMA_ROW = re.compile(r"[^\s,]+\s+[^\s,]+(\s+[-+]?\d+(,\d+)?)+")
_PADDED_QUOTE = re.compile(r'" +(?=[\t;|,]|$)')


class Row(NamedTuple):
    """The trimmed cells of one record."""

    line: int
    cells: list[str]


class Rows(NamedTuple):
    """All records that are neither blank nor comments."""

    rows: list[Row]
    delimiter: str
    remark: Row | None = None  # The comment just above them, if it fits their columns.


def _is_content(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith(_COMMENTS)


def _detect(lines: list[str]) -> str:
    """Return the first delimiter that most lines have, quoted text aside."""
    content = (pair for pair in enumerate(lines, 1) if _is_content(pair[1]))
    sample = {
        number: _QUOTED.sub("_", _TRAILER.sub("", line)).strip(" ")
        for _, (number, line) in zip(range(_SAMPLE), content, strict=False)
    }
    for delimiter in _DELIMITERS:
        split = [number for number, line in sample.items() if delimiter in line.strip()]
        ends_split = bool(split) and split == list(sample)[-len(split) :]
        if 2 * len(split) <= len(sample) and not (ends_split and split[0] <= _SAMPLE // 20):
            continue
        if all(_DECIMAL_COMMA_ROW.fullmatch(sample[number]) for number in split):
            if delimiter == ",":
                raise ValueError(
                    f"on line {split[0]} the comma may end a name or mark decimals; "
                    "give the delimiter"
                )
            return BLANKS
        is_mixed = delimiter == "\t" and len({len(line.split()) for line in sample.values()}) == 1
        is_ragged = len({line.strip().count("\t") for line in sample.values()}) > 1
        return BLANKS if is_mixed and is_ragged else delimiter
    return BLANKS


def _words(line: str, number: int) -> list[str]:
    if not any(mark in line for mark in "\"'{#("):
        return line.split()
    words: list[str] = []
    for braced, double, single, bare in _WORD.findall(line):
        if bare.startswith("#") and (len(words) >= 2 or bare == "#"):
            break
        if bare.startswith('"'):
            raise ValueError(f"line {number} has a quote that is never closed")
        words.append((braced or double.replace('""', '"') or single or bare).strip())
    return words


def _delimited(lines: list[str], delimiter: str) -> Iterator[Row]:
    start = 0  # The line on which the open record began, or 0 between records.

    def feed() -> Iterator[str]:
        nonlocal start
        for number, line in enumerate(lines, 1):
            if start or _is_content(line):
                start = start or number
                yield _PADDED_QUOTE.sub('"', line) + "\n"

    try:
        for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True):
            yield Row(start, [cell.strip() for cell in cells])
            start = 0
    except csv.Error as error:
        raise ValueError(f"line {start} has a stray or unclosed quote ({error})") from None


def _question_comments(lines: list[str], found: Rows, options: Options) -> None:
    """A name such as #12 at the start of a line must not vanish as a comment."""
    named = {cell[:1] for row in found.rows for cell in row.cells[1:2]} & set(_COMMENTS)
    for number, line in enumerate(lines, 1):
        text = line.strip()
        if not text.startswith(_COMMENTS) or not text[1:2].isalnum():
            continue
        cells = text.split(None if found.delimiter == BLANKS else found.delimiter)
        if len(cells) != len(found.rows[-1].cells):
            continue
        doubt = f"line {number} may be a comment or begin with the name {cells[0]!r}"
        if text[0] in named:
            raise ValueError(f"{doubt}; put such names in quotes")
        if found.delimiter != BLANKS and (number > found.rows[0].line or cells[-1][:1].isdigit()):
            options.warn(f"{doubt}; it is skipped, unless you put the name in quotes")
            return


def _remark(lines: list[str], found: Rows) -> Row | None:
    first = found.rows[0]
    above = [at for at in range(1, first.line) if lines[at - 1].lstrip().startswith(_COMMENTS)]
    if not above:
        return None
    text = lines[above[-1] - 1].lstrip().lstrip("".join(_COMMENTS))
    cells = text.split(None if found.delimiter == BLANKS else found.delimiter)
    remark = Row(above[-1], [cell.strip(' "') for cell in cells])
    return remark if len(cells) == len(first.cells) else None


def split_rows(text: str, options: Options) -> Rows:
    """Return the rows of a table, finding its delimiter unless that is given."""
    lines, delimiter = text.split("\n"), options.delimiter
    if stated := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE):  # Excel's hint.
        lines[0], delimiter = "", delimiter or stated[1]
    delimiter = delimiter or _detect(lines)
    if delimiter == BLANKS:
        numbered = enumerate(lines, 1)
        rows = (Row(at, _words(line, at)) for at, line in numbered if _is_content(line))
        found = Rows([row for row in rows if any(row.cells)], delimiter)
    else:
        found = Rows([row for row in _delimited(lines, delimiter) if any(row.cells)], delimiter)
    if not found.rows:
        raise ValueError("it has no rows")
    _question_comments(lines, found, options)
    return found._replace(remark=_remark(lines, found))
