"""CSV, TSV and whitespace edge lists, and the table of vertices that may go with any graph."""

import ast
import re
import unicodedata
from collections.abc import Hashable

from gsp_backends.files.cells import is_number, number
from gsp_backends.files.headers import find_ends, find_table
from gsp_backends.files.listing import Attributes, Listing, Options
from gsp_backends.files.rows import BLANKS, Row, split_rows
from gsp_backends.files.tables import (
    Table,
    attributes,
    column_names,
    filled,
    name_in,
    squared,
    tidy,
)

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_NAME_COLUMNS = ("vertex", "node", "id", "name", "label")


def _dictionary(row: Row) -> Attributes:
    """Read the attributes as networkx's ``write_edgelist`` writes them."""
    try:
        return dict(ast.literal_eval(row.cells[2]))
    except (ValueError, TypeError, SyntaxError, RecursionError):
        return {"data": row.cells[2]}


def _look(name: str) -> object:
    """Return what two spellings of one name have in common."""
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
    value = number(plain, ".")
    return value if value is not None and value % 1 == 0 else plain


def _question_names(first_seen: dict[str, int], options: Options) -> None:
    """Warn of two names that may be one vertex, spelt in two ways."""
    spellings: dict[object, str] = {}
    for name, line in first_seen.items():
        key = _look(name)
        if (other := spellings.setdefault(key, name)) != name:
            options.warn(
                f"{name!r} on line {line} and {other!r} on line {first_seen[other]} are read as "
                "two vertices"
            )
            return


def _question_first_row(table: Table, options: Options) -> None:
    """Warn of a first line that may only give the graph's size."""
    first, *rest = table.rows
    count = len({cell for row in rest for cell in row.cells[:2]})
    if table.header is None and first.cells == [str(count), str(len(rest))]:
        options.warn(
            f"line {first.line} is read as an edge, but may count the vertices and edges; "
            "if so, say that the file has a header"
        )


def read_edge_list(text: str, options: Options) -> Listing:
    """Return the listing, with vertices named by their text in the order of appearance."""
    table = find_table(split_rows(text, options), options)
    if not table.rows:
        return Listing()
    table = squared(table)
    ends, width = find_ends(table, options), len(table.rows[0].cells)
    pairs = [(name_in(row, ends[0]), name_in(row, ends[1])) for row in table.rows]
    if table.delimiter == BLANKS and width == 3 and table.rows[0].cells[2].startswith("{"):
        values = list(map(_dictionary, table.rows))
    else:
        header = table.header or Row(0, ["", "", "weight", *[""] * width][:width])
        values = attributes(table, column_names(header), ends, options)
    first_seen: dict[str, int] = {}
    for row, pair in zip(table.rows, pairs, strict=True):
        for name in pair:
            first_seen.setdefault(name, row.line)
    _question_names(first_seen, options)
    if options.header is None:
        _question_first_row(table, options)
    records = [(u, v, each) for (u, v), each in zip(pairs, values, strict=True)]
    return Listing({name: {} for name in first_seen}, list(records))


def with_integer_names(listing: Listing) -> Listing:
    """Return the listing with integers for names, if all are written as plain integers."""
    if not all(_INTEGER.fullmatch(str(name)) for name in listing.vertices):
        return listing
    label = {name: int(str(name)) for name in listing.vertices}
    return Listing(
        {label[name]: values for name, values in listing.vertices.items()},
        [(label[u], label[v], values) for u, v, values in listing.records],
        listing.direction,
    )


def _vertex_table(text: str, known: dict[str, Hashable], options: Options) -> Table:
    """The header is the last row of words above the first row with a number or a vertex."""
    rows, delimiter = split_rows(text, options)

    def is_data(row: Row) -> bool:
        is_full = filled(row) > 1 and len(row.cells) <= len(rows[-1].cells)
        return row.cells[0] in known or (
            is_full and all(map(is_number, filter(None, row.cells[1:])))
        )

    named = (
        at for at, row in enumerate(rows) if {"cost", "weight"} & {*map(str.casefold, row.cells)}
    )
    headed = max((at + 1 for at in named if not is_data(rows[at])), default=0)
    start = headed or next((at for at, row in enumerate(rows) if is_data(row)), len(rows))
    if start == len(rows):
        raise ValueError("no row gives values to a vertex of the graph")
    header = rows[start - 1] if start and filled(rows[start - 1]) > 1 else None
    return squared(Table(header, rows[start:], delimiter))


def add_vertex_table(listing: Listing, text: str, options: Options) -> None:
    """Give the vertices the values of a table. One that no edge has is added, with a warning."""
    known = {tidy(str(label)): label for label in listing.vertices}
    table = _vertex_table(text, known, options)
    width = len(table.rows[0].cells)
    if table.header is None and width != 3:
        raise ValueError(
            f"line {table.rows[0].line} has {width} fields, not a name, a cost and a weight; "
            "add a header such as vertex,weight"
        )
    names = column_names(table.header or Row(0, ["vertex", "cost", "weight"]))
    column = next((names.index(name) for name in _NAME_COLUMNS if name in names), 0)
    lines: dict[str, int] = {}
    for row, values in zip(table.rows, attributes(table, names, [column], options), strict=True):
        name = name_in(row, column)
        if lines.setdefault(name, row.line) != row.line:
            raise ValueError(f"line {row.line} repeats the vertex {name!r} of line {lines[name]}")
        listing.vertices.setdefault(known.get(name, name), {}).update(values)
    if strangers := [name for name in lines if name not in known]:
        options.warn(
            f"{strangers[0]!r} on line {lines[strangers[0]]} is not in the graph, and is added "
            f"without edges ({len(strangers)} in all)"
        )
