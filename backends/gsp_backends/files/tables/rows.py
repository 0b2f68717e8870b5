"""The rows of a table, apart from its comments and its empty margin."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.delimiters import find_delimiter
from gsp_backends.files.tables.records import BLANKS, COMMENTS, Row, each_record
from gsp_backends.files.tables.titles import wanted_names

_BLOCK = 300_000  # Cells that are held at a time.
_FEW = 50  # Rows.
_CELL_BYTES, _ROW_BYTES = 100, 300
_EXCEL_HINT = re.compile(r' *"?sep=(.)"? *(?=\n|\Z)', re.IGNORECASE)
_FIRST_LINES = re.compile(r"(?>(?:.*+\n?){200})")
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


def afford_whole(text: str, options: Options) -> None:
    """Refuse a table whose rows cannot all be held at once."""
    cells = max(map(text.count, "\t;|, "))
    options.afford(_CELL_BYTES * cells + _ROW_BYTES * text.count("\n"))


def split_blocks(text: str, options: Options) -> tuple[Rows, Iterator[list[Row]]]:
    """Return the first rows, which are all of a square matrix, and the others in blocks."""
    options.afford(_ROW_BYTES // 2 * text.count("\n"))  # Even rows that are let go take time.
    afford_whole(next(_FIRST_LINES.finditer(text))[0], options)
    delimiter = options.delimiter
    if stated := _EXCEL_HINT.match(text):
        text, delimiter = text[stated.end() :], delimiter or stated[1]
    delimiter = delimiter or find_delimiter(text, options)
    source = each_record(text, delimiter)
    if not (rows := list(itertools.islice(source, _FEW))):
        raise ValueError("it has no rows")
    width = max(len(row.cells) for row in rows)
    size = max(_BLOCK // width, width + _FEW)
    options.afford(_CELL_BYTES * min(size * width, len(text) // 2))
    rows += itertools.islice(source, size)
    found = Rows(rows, delimiter)
    _question_comments(text, found, options)
    *above, first = re.match(rf"(?>(?:.*+\n){{{rows[0].line - 1}}}).*", text)[0].split("\n")  # type: ignore[index]
    remark = _remark(above, found)
    if remark is None and (options.ends is None or wanted_names(options)):
        rows = _without_margin(rows)
    if margin := len(found.rows[-1].cells) - len(rows[-1].cells):
        source = (
            Row(line, cells[0 if any(cells[:margin]) else margin :]) for line, cells in source
        )
    rest = iter(lambda: list(itertools.islice(source, size)), [])
    return Rows(_with_corner(rows) if first.startswith('"') else rows, delimiter, remark), rest


def split_rows(text: str, options: Options) -> Rows:
    """Return all rows of a table, finding its delimiter unless that is given."""
    afford_whole(text, options)
    found, rest = split_blocks(text, options)
    found.rows.extend(itertools.chain.from_iterable(rest))
    return found
