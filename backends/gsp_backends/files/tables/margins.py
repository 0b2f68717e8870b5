"""The rows that a spreadsheet has around its data: units below the header, and totals."""

import math
import re
from collections.abc import Collection

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import column_values, is_number
from gsp_backends.files.tables.columns import Table
from gsp_backends.files.tables.records import Row

_NO_NAME = re.compile(r"[-\u2013\u2014]*|\[.*\]|\([^\d]*\)|units?:?", re.IGNORECASE)
_TOTAL = re.compile(
    r"(grand |sub-?)?(totals?|totale|totaal|sum|summe|suma|somme|gesamt|gesamtergebnis|\u03a3)"
    r"( length| cost| weight)? ?:?",
    re.IGNORECASE,
)
_ROUNDING = 0.01  # The share by which a total may differ from the sum of rounded values.


def _names(row: Row, columns: Collection[int]) -> list[str]:
    return [row.cells[at] if at < len(row.cells) else "" for at in columns]


def is_units(row: Row, columns: Collection[int]) -> bool:
    """Say whether a row has neither numbers nor, in the given columns, names."""
    return all(map(_NO_NAME.fullmatch, _names(row, columns))) and not any(map(is_number, row.cells))


def _sums_agree(total: Row, table: Table, columns: Collection[int], options: Options) -> list[bool]:
    """Say for each number in a row whether it is the sum of the column above."""
    above: dict[int, list[str]] = {
        at: [] for at, cell in enumerate(total.cells) if at not in columns and is_number(cell)
    }
    for row in [*table.rows, total]:
        for at, cell in enumerate(row.cells):
            if at in above:
                above[at].append(cell)
    agreed = []
    for cells in above.values():
        values = column_values(cells, [0] * len(cells), table.delimiter, options.decimal)
        if all(isinstance(value, int | float | None) for value in values):
            agreed.append(
                math.isclose(sum(filter(None, values[:-1])), values[-1], rel_tol=_ROUNDING)
            )
    return agreed


def is_total(row: Row, columns: Collection[int], width: int) -> bool:
    """Say whether a row is called a total, and has no other name."""
    names = [name for name in _names(row, columns) if not _NO_NAME.fullmatch(name)]
    if len(row.cells) < width:  # Between blanks, its numbers slip into the columns of names.
        names = [name for name in names if not is_number(name)]
    return any(map(_TOTAL.fullmatch, row.cells)) and all(map(_TOTAL.fullmatch, names))


def without_margins(
    table: Table, columns: Collection[int], options: Options, known: Collection[str] = ()
) -> Table:
    """Drop the units and the total. `columns` hold the vertices, and `known` names are such."""

    def is_apart(row: Row, others: list[Row]) -> bool:
        names = set(_names(row, columns)) - {""}
        words = {name for name in names if not is_number(name)}
        return not any(word in known for word in words) and all(
            words.isdisjoint(_names(other, columns)) for other in others
        )

    rows = table.rows
    if (
        table.header
        and len(rows) > 1
        and is_units(rows[0], columns)
        and is_apart(rows[0], rows[1:])
    ):
        rows = rows[1:]
    if len(rows) > 1:
        last = rows[-1]
        is_called = is_total(last, columns, len((table.header or rows[0]).cells))
        if (is_called or not any(_names(last, columns))) and is_apart(last, rows[:-1]):
            agreed = _sums_agree(last, table._replace(rows=rows[:-1]), columns, options)
            if is_called and not all(agreed):
                options.warn(f"the total on line {last.line} is not the sum of the rows above it")
            if is_called or (agreed and all(agreed)):
                rows = rows[:-1]
    return table._replace(rows=rows)
