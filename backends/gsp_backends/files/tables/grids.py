"""A table as a matrix: numbers, with or without names for their rows and columns."""

import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import column_values, is_number
from gsp_backends.files.tables.columns import filled, tidy
from gsp_backends.files.tables.delimiters import MOST_TITLE_ROWS
from gsp_backends.files.tables.records import Row
from gsp_backends.files.tables.rows import Rows

_WORDS = {
    **dict.fromkeys(["", "-", "na", "nan", "inf", "false"], "0"),
    **dict.fromkeys(["x", "true"], "1"),
}


class Grid(NamedTuple):
    """The entries of a matrix as text, and the names that it has."""

    rows: list[Row]
    row_names: list[str] | None
    column_names: list[str] | None
    delimiter: str
    corner: str = ""


def is_entry(cell: str) -> bool:
    """Say whether a cell may stand in a matrix."""
    return is_number(cell) or cell.casefold() in _WORDS


def matrix_rows(found: Rows) -> list[Row]:
    """Return the rows below the titles, with names that numpy has put in a comment."""
    rows = found.rows
    for _ in range(MOST_TITLE_ROWS):
        cells = rows[0].cells
        is_prose = len(cells) + 1 < len(rows[-1].cells) and not any(map(is_entry, cells[:1]))
        if len(rows) < 3 or not (is_prose or (filled(rows[0]) < 2 and not is_entry(max(cells)))):
            break
        rows = rows[1:]
    return rows


def grid_of(rows: list[Row], delimiter: str, has_header: bool, has_names: bool) -> Grid | None:
    """Return the rows as a matrix with the given names, or None if they have another shape."""
    body = rows[has_header:]
    width = len(body[0].cells) if body else 0
    if width <= has_names or any(len(row.cells) != width for row in body):
        return None
    header = [tidy(cell) for cell in rows[0].cells] if has_header else None
    corner = header.pop(0) if header and has_names and len(header) == width else ""
    if header and not header[-1] and not any(row.cells[-1] for row in body):
        header, width = header[:-1], width - 1  # Each line ends in a delimiter.
    names = [tidy(row.cells[0]) for row in body] if has_names else None
    if header is not None and len(header) != width - has_names:
        return None
    if any(each and (not all(each) or len(set(each)) < len(each)) for each in (header, names)):
        return None
    entries = [Row(line, cells[has_names:width]) for line, cells in body]
    if not all(map(is_entry, {cell for row in entries for cell in row.cells})):
        return None
    return Grid(entries, names, header, delimiter, corner) if entries[0].cells else None


def values_of(grid: Grid, options: Options) -> list[list[Any]]:
    """Return the entries as numbers. Where there is no edge, the entry is 0."""
    lines = {cell: row.line for row in reversed(grid.rows) for cell in row.cells}
    cells = [_WORDS.get(cell.casefold(), cell) for cell in lines]
    values = column_values(cells, list(lines.values()), grid.delimiter, options.decimal)
    value_of = dict(zip(lines, values, strict=True))
    return [[value_of[cell] for cell in row.cells] for row in grid.rows]


def entries_of(values: list[list[Any]]) -> Iterator[tuple[int, int, Any]]:
    """Yield the row, the column and the value of each edge."""
    for row, entries in enumerate(values):
        for column in itertools.compress(range(len(entries)), entries):
            yield row, column, entries[column]


def _as_in_r(name: str) -> str:
    return re.sub(r"\W", ".", re.sub(r"^[XV](?=\d)", "", name))


def column_vertices(grid: Grid) -> list[str] | None:
    """Return for each column the name of its row, or None if they name different things."""
    rows, columns = grid.row_names or [], grid.column_names or []
    if set(rows) == set(columns):
        return columns
    is_renamed = len(rows) == len(columns) and [*map(_as_in_r, rows)] == [*map(_as_in_r, columns)]
    return rows if is_renamed else None


def grids_of(found: Rows, options: Options) -> Iterator[Grid]:
    """Yield each way to see the rows as a matrix, those with fewer names first."""
    rows = matrix_rows(found)
    if not rows[0].cells[0] and options.header is not False:
        named = grid_of(rows, found.delimiter, True, True)
        # An empty corner shows that both sides have names, unless it begins an empty diagonal.
        if named and (is_square(named) or any(rows[1].cells[1:2])):
            yield named
            return
    for has_header, has_names in itertools.product((False, True), repeat=2):
        if options.header in (None, has_header):
            grid = grid_of(rows, found.delimiter, has_header, has_names)
            yield from [grid] if grid else []


def is_square(grid: Grid) -> bool:
    """Say whether the rows and the columns may stand for the same vertices."""
    if grid.row_names and grid.column_names:
        return not is_number(grid.corner) and column_vertices(grid) is not None
    return len(grid.rows) == len(grid.rows[0].cells)
