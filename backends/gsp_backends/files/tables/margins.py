"""The rows that a spreadsheet has around its data: units below the header, and totals."""

import math
import re
from collections.abc import Collection

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import GEOMETRY, column_values, is_number, number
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
    """Say whether a row has no numbers, no geometry and, in the given columns, no names."""
    has_values = any(is_number(cell) or GEOMETRY.match(cell) for cell in row.cells)
    return not has_values and all(map(_NO_NAME.fullmatch, _names(row, columns)))


def _sums_agree(total: Row, table: Table, options: Options) -> list[bool]:
    """Say for each number in a row whether it is the sum of the column above."""
    agreed = []
    for at in (at for at, cell in enumerate(total.cells) if is_number(cell)):
        cells = [row.cells[at] for row in [*table.rows, total] if at < len(row.cells)]
        *values, stated = column_values(cells, [0] * len(cells), table.delimiter, options.decimal)
        if all(isinstance(value, int | float | None) for value in [*values, stated]):
            agreed.append(math.isclose(sum(filter(None, values)), stated, rel_tol=_ROUNDING))
    return agreed


def _may_be_sums(row: Row, above: Table, columns: Collection[int]) -> bool:
    """Say whether a row's numbers in the columns of names exceed all that stand above them."""
    return all(
        (number(name, ".") or 0) > (number(_names(other, [at])[0], ".") or 0)
        for at, name in zip(columns, _names(row, columns), strict=True)
        if is_number(name)
        for other in above.rows
    )


def is_total(row: Row, above: Table, columns: Collection[int]) -> bool:
    """Say whether a row is called a total, and has no other name than the sums of names."""
    if not any(map(_TOTAL.fullmatch, row.cells)):
        return False
    names = [name for name in _names(row, columns) if not _NO_NAME.fullmatch(name)]
    is_short = len(row.cells) < len((above.header or above.rows[0]).cells)
    is_led = _TOTAL.fullmatch(next(filter(None, row.cells)))
    # Between blanks, the numbers of a short row slip into the columns of names.
    if is_short or (is_led and _may_be_sums(row, above, columns)):
        names = [name for name in names if not is_number(name)]
    return all(map(_TOTAL.fullmatch, names))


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
    if table.header and rows[1:] and is_units(rows[0], columns) and is_apart(rows[0], rows[1:]):
        rows = rows[1:]
    if len(rows) > 1 and not any(map(GEOMETRY.match, rows[-1].cells)):
        last, above = rows[-1], table._replace(rows=rows[:-1])
        is_called = is_total(last, above, columns)
        lacks_label = len(rows) > 2 and [row for row in rows if not row.cells[0]] == [last]
        is_summed = lacks_label and all(map(is_number, _names(last, columns)))
        is_bare = is_summed or not any(_names(last, columns))
        if (is_called or is_bare) and is_apart(last, above.rows):
            agreed = _sums_agree(last, above, options)
            if is_called and not all(agreed):
                options.warn(f"the total on line {last.line} is not the sum of the rows above it")
            if is_called or (agreed and all(agreed)):
                rows = above.rows
    return table._replace(rows=rows)
