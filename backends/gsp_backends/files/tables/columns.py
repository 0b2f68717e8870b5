"""The body of a table: rows of one width, whose columns become attributes."""

import unicodedata
from collections.abc import Collection
from typing import Any, NamedTuple

from gsp_backends.files.listing import ID, Attributes, Options, are_integers
from gsp_backends.files.tables.cells import column_values, shared_mark
from gsp_backends.files.tables.records import BLANKS, Row

_MOST_PADDING = 50  # Empty cells added for each one written, so that time stays linear.
_FREE_PADDING = 2_000_000


class Table(NamedTuple):
    """Rows, and the header above them if there is one."""

    header: Row | None
    rows: list[Row]
    delimiter: str


def filled(row: Row) -> int:
    """Return how many cells are not empty."""
    return sum(map(bool, row.cells))


def column(table: Table, at: int) -> list[str]:
    """Return the cells of one column of a squared table."""
    return [row.cells[at] for row in table.rows]


def title_of(table: Table, at: int) -> str | int:
    """Return a column's title, or its position if it has none."""
    return (table.header and table.header.cells[at]) or at


def column_names(header: Row) -> list[str]:
    """Return the names in lower case. An unnamed column is called after its position."""
    names = [cell.casefold() or f"column{at}" for at, cell in enumerate(header.cells, 1)]
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(f"line {header.line} names the column {name!r} twice")
        seen.add(name)
    return names


def squared(table: Table, first: Row | None = None) -> Table:
    """Give all rows one width. Only a header makes it safe to assume that cells were left off."""
    first = first or table.header or table.rows[0]
    width, rows = len(first.cells), []
    widths = [len(row.cells) for row in table.rows]
    if set(widths) <= {width}:
        return table
    if width * len(widths) > _FREE_PADDING + _MOST_PADDING * sum(widths):
        raise ValueError(f"line {first.line} has {width} fields, and most rows have far fewer")
    for line, cells in table.rows:
        if any(cells[width:]) or (len(cells) < width and table.header is None and first.cells[-1]):
            remedy = "blanks" if table.delimiter == BLANKS else repr(table.delimiter)
            raise ValueError(
                f"line {line} has {len(cells)} fields where line {first.line} has {width}; "
                f"quote values that hold {remedy}, and remove lines that are not rows"
                + ("" if table.header else ", or give the format 'adjlist' for an adjacency list")
            )
        rows.append(Row(line, (cells + [""] * width)[:width]))
    return table._replace(rows=rows)


def tidy(name: str) -> str:
    """Remove the differences that nobody can see: how accents and spaces are encoded."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\u00a0", " ")


def _ids(cells: list[str]) -> list[Any]:
    """Ids are names, so 007 and 1.10 stay text. As with vertices, only all can be integers."""
    spelt = int if are_integers(filter(None, cells)) else tidy
    return [spelt(cell) if cell else None for cell in cells]


def value_columns(
    table: Table, names: list[str], skipped: Collection[int], options: Options
) -> dict[str, list[Any]]:
    """Return the values of each column, under one decimal mark if the table shows one."""
    lines = [row.line for row in table.rows]
    columns = {name: column(table, at) for at, name in enumerate(names) if at not in skipped}
    mark = options.decimal or shared_mark(columns[name] for name in columns if name != ID)
    return {
        name: _ids(cells) if name == ID else column_values(cells, lines, table.delimiter, mark)
        for name, cells in columns.items()
    }


def by_row(columns: dict[str, list[Any]], count: int) -> list[Attributes]:
    """Return the values of each row, by column name."""
    found: list[Attributes] = [{} for _ in range(count)]
    for name, values in columns.items():
        for row, value in zip(found, values, strict=True):
            if value is not None:
                row[name] = value
    return found
