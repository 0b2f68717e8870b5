"""The table of vertex values that may go with a graph of any format."""

from collections.abc import Collection

from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.cells import NULLS, is_number
from gsp_backends.files.tables.columns import (
    Table,
    by_row,
    column_names,
    filled,
    squared,
    tidy,
    title_of,
    value_columns,
)
from gsp_backends.files.tables.ends import choose_key
from gsp_backends.files.tables.margins import is_units, without_margins
from gsp_backends.files.tables.records import Row
from gsp_backends.files.tables.rows import split_rows


def _names_values(row: Row) -> bool:
    return not {"cost", "weight"}.isdisjoint(map(str.casefold, row.cells))


def _find_table(text: str, known: Collection[str], options: Options) -> Table:
    """The header names a cost or a weight, or else stands just above the first row of data."""
    rows, delimiter, remark = split_rows(text, options)
    if remark and (_names_values(remark) or not remark.cells[0]):
        rows = [remark, *rows]

    def is_data(row: Row) -> bool:
        is_full = filled(row) > 1 and len(row.cells) <= len(rows[-1].cells)
        has_values = is_full and all(map(is_number, filter(None, row.cells[1:])))
        return has_values or any(tidy(cell) in known for cell in row.cells)

    headed = (at + 1 for at, row in enumerate(rows) if _names_values(row) and not is_data(row))
    start = next(headed, 0) or next((at for at, row in enumerate(rows) if is_data(row)), len(rows))
    if start == len(rows):
        raise ValueError("no row gives values to a vertex of the graph")
    if start > 1 and is_units(rows[start - 1], [0]) and not _names_values(rows[start - 1]):
        above = rows[start - 2]
        start -= (
            len(above.cells) == len(rows[start].cells)
            and filled(above) >= filled(rows[start - 1])
            and filled(above) > 1
        )
    header = rows[start - 1] if start and filled(rows[start - 1]) > 1 else None
    table = squared(Table(header, rows[start:], delimiter))
    if header is None and len(rows[start].cells) != 3:
        raise ValueError(
            f"line {rows[start].line} has {len(rows[start].cells)} fields, not a name, a cost and "
            "a weight; add a header such as vertex,weight"
        )
    return table


def add_vertex_table(listing: Listing, text: str, options: Options) -> None:
    """Give the vertices the values of a table. One that no edge has is added, with a warning."""
    known = {tidy(str(label)): label for label in listing.vertices}
    table = _find_table(text, known, options)
    names = column_names(table.header or Row(0, ["vertex", "cost", "weight"]))
    column = choose_key(table, names, known)
    table = without_margins(table, [column], options, known)
    found = by_row(value_columns(table, names, [column], options), len(table.rows))
    lines: dict[str, int] = {}
    for row, values in zip(table.rows, found, strict=True):
        if (name := tidy(row.cells[column])) in NULLS and name not in known:
            raise ValueError(f"line {row.line} has no vertex in field {column + 1}")
        if lines.setdefault(name, row.line) != row.line:
            raise ValueError(f"line {row.line} repeats the vertex {name!r} of line {lines[name]}")
        listing.vertices.setdefault(known.get(name, name), {}).update(values)
    listing.columns["vertices"] = title_of(table, column)
    if strangers := [name for name in lines if name not in known]:
        options.warn(
            f"{strangers[0]!r} on line {lines[strangers[0]]} is not in the graph, and is added "
            f"without edges ({len(strangers)} in all)"
        )
