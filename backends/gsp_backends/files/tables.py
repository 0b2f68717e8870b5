"""The body of a table: rows of one width, whose columns become attributes."""

import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from gsp_backends.files.cells import column_values
from gsp_backends.files.listing import Attributes, Options
from gsp_backends.files.rows import BLANKS, Row

VALUE_NAMES = frozenset(
    ["weight", "cost", "length", "value", "capacity", "distance", "similarity", "count", "rating"]
)


class Table(NamedTuple):
    """Rows, and the header above them if there is one."""

    header: Row | None
    rows: list[Row]
    delimiter: str


def filled(row: Row) -> int:
    """Return how many cells are not empty."""
    return sum(map(bool, row.cells))


def column_names(header: Row) -> list[str]:
    """Return the names in lower case. An unnamed column is called after its position."""
    names = [cell.casefold() or f"column{at}" for at, cell in enumerate(header.cells, 1)]
    for at, name in enumerate(names):
        if name in names[:at]:
            raise ValueError(f"line {header.line} names the column {name!r} twice")
    return names


def squared(table: Table) -> Table:
    """Give all rows one width. Only a header makes it safe to assume that cells were left off."""
    first = table.header or table.rows[0]
    width, rows = len(first.cells), []
    for line, cells in table.rows:
        if any(cells[width:]) or (len(cells) < width and table.header is None and first.cells[-1]):
            remedy = "blanks" if table.delimiter == BLANKS else repr(table.delimiter)
            raise ValueError(
                f"line {line} has {len(cells)} fields where line {first.line} has {width}; "
                f"quote values that hold {remedy}, and remove lines that are not rows"
            )
        rows.append(Row(line, (cells + [""] * width)[:width]))
    return table._replace(rows=rows)


def tidy(name: str) -> str:
    """Remove the differences that nobody can see: how accents and spaces are encoded."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\u00a0", " ")


def name_in(row: Row, column: int) -> str:
    """Return the name of a vertex."""
    if column >= len(row.cells) or not row.cells[column]:
        raise ValueError(f"line {row.line} has no vertex in field {column + 1}")
    return tidy(row.cells[column])


def attributes(
    table: Table, names: list[str], skipped: Collection[int], options: Options
) -> list[Attributes]:
    """Return the values of each row, by column name."""
    lines = [row.line for row in table.rows]
    found: list[Attributes] = [{} for _ in lines]
    for column, name in enumerate(names):
        if column not in skipped:
            cells = [row.cells[column] for row in table.rows]
            values = column_values(cells, lines, table.delimiter, options.decimal)
            for row, value in zip(found, values, strict=True):
                if value is not None:
                    row[name] = value
    return found
