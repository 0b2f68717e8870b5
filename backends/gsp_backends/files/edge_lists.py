"""CSV, TSV and whitespace edge lists."""

import ast
import re

from gsp_backends.files.doubts import question_names, question_rows
from gsp_backends.files.headers import find_ends, find_table
from gsp_backends.files.listing import Attributes, Listing, Options
from gsp_backends.files.rows import BLANKS, Row, split_rows
from gsp_backends.files.tables import Table, attributes, column_names, name_in, squared

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def _dictionary(row: Row) -> Attributes:
    """Read the attributes as networkx's ``write_edgelist`` writes them."""
    try:
        return dict(ast.literal_eval(row.cells[2]))
    except (ValueError, TypeError, SyntaxError, RecursionError):
        return {"data": row.cells[2]}


def _values(table: Table, ends: tuple[int, int], options: Options) -> list[Attributes]:
    line, cells = table.rows[0]
    if table.delimiter == BLANKS and len(cells) > 2 and re.fullmatch(r"\{.*\}", cells[-1]):
        if len(cells) > 3:
            raise ValueError(f"line {line} has more than two names; quote names with blanks")
        return list(map(_dictionary, table.rows))
    unnamed = ["weight" if at == max(ends) + 1 else "" for at in range(len(cells))]
    return attributes(table, column_names(table.header or Row(0, unnamed)), ends, options)


def read_edge_list(text: str, options: Options) -> Listing:
    """Return the listing, with vertices named by their text in the order of appearance."""
    table = find_table(split_rows(text, options), options)
    if not table.rows:
        return Listing()
    table = squared(table)
    ends = find_ends(table, options)
    pairs = [(name_in(row, ends[0]), name_in(row, ends[1])) for row in table.rows]
    values = _values(table, ends, options)
    first_seen: dict[str, int] = {}
    for row, pair in zip(table.rows, pairs, strict=True):
        for name in pair:
            first_seen.setdefault(name, row.line)
    question_names(first_seen, options)
    question_rows(table, pairs, options)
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
