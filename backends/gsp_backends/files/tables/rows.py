"""The rows of a table, apart from its comments and its empty margin."""

import re
from typing import NamedTuple

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.delimiters import find_delimiter
from gsp_backends.files.tables.ends import wanted_names
from gsp_backends.files.tables.records import BLANKS, COMMENTS, Row, records

_EXCEL_HINT = re.compile(r' *"?sep=(.)"? *(?=\n|\Z)', re.IGNORECASE)
_TIGHT_COMMENT = re.compile(r"^[^\S\n]*+([#%][^\W_].*)", re.MULTILINE)


class Rows(NamedTuple):
    """All records that are neither blank nor comments."""

    rows: list[Row]
    delimiter: str
    remark: Row | None = None  # The comment just above them, if it fits their columns.


def _question_comments(text: str, found: Rows, options: Options) -> None:
    """A name such as #12 at the start of a line must not vanish as a comment."""
    if "#" not in text and "%" not in text:
        return
    named: set[str] | None = None
    number, counted = 1, 0
    for comment in _TIGHT_COMMENT.finditer(text):
        number, counted = number + text.count("\n", counted, comment.start()), comment.start()
        cells = comment[1].strip().split(None if found.delimiter == BLANKS else found.delimiter)
        if len(cells) != len(found.rows[-1].cells):
            continue
        if named is None:
            named = {cell[:1] for row in found.rows for cell in row.cells[1:2]}
        doubt = f"line {number} may be a comment or begin with the name {cells[0]!r}"
        if cells[0][:1] in named:
            raise ValueError(f"{doubt}; put such names in quotes")
        if found.delimiter != BLANKS and (number > found.rows[0].line or cells[-1][:1].isdigit()):
            options.warn(f"{doubt}; it is skipped, unless you put the name in quotes")
            return


def _remark(lines: list[str], found: Rows) -> Row | None:
    above = [at for at, line in enumerate(lines, 1) if line.lstrip().startswith(COMMENTS)]
    if not above:
        return None
    text = lines[above[-1] - 1].lstrip().lstrip("".join(COMMENTS))
    cells = text.split(None if found.delimiter == BLANKS else found.delimiter)
    remark = Row(above[-1], [cell.strip(' "') for cell in cells])
    return remark if len(cells) == len(found.rows[0].cells) else None


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drop the empty columns at the left of a sheet, in which only a title may stand."""
    body = rows[1:] if len(rows) > 1 and not any(rows[0].cells[1:]) else rows
    if any(row.cells[0] for row in body):
        return rows
    margin = min(next(at for at, cell in enumerate(row.cells) if cell) for row in body)
    return rows[: len(rows) - len(body)] + [Row(line, cells[margin:]) for line, cells in body]


def _with_corner(rows: list[Row]) -> list[Row]:
    """R quotes its header, and gives it no cell above the names of the rows."""
    header, body = rows[0], rows[1:]
    is_short = bool(body) and all(len(row.cells) == len(header.cells) + 1 for row in body)
    if is_short and len(header.cells) > 1 and len({row.cells[0] for row in body}) == len(body):
        is_counted = all(row.cells[0].isdigit() and row.cells[-1] for row in body)
        return [Row(header.line, ["", *header.cells]), *body] if is_counted else rows
    return rows


def split_rows(text: str, options: Options) -> Rows:
    """Return the rows of a table, finding its delimiter unless that is given."""
    delimiter = options.delimiter
    if stated := _EXCEL_HINT.match(text):
        text, delimiter = text[stated.end() :], delimiter or stated[1]
    delimiter = delimiter or find_delimiter(text, options)
    found = Rows(records(text, delimiter), delimiter)
    if not (rows := found.rows):
        raise ValueError("it has no rows")
    _question_comments(text, found, options)
    *above, first = text.split("\n", rows[0].line)[: rows[0].line]
    remark = _remark(above, found)
    if remark is None and (options.ends is None or wanted_names(options)):
        rows = _without_margin(rows)
    return Rows(_with_corner(rows) if first.startswith('"') else rows, delimiter, remark)
