"""From the rows of an edge list to its listing."""

import itertools
import warnings
from collections.abc import Sequence
from typing import Any

from gsp_backends.files.listing import Attributes, Listing, Options
from gsp_backends.files.tables.columns import (
    Table,
    by_row,
    column_names,
    names_in,
    squared,
    value_columns,
)
from gsp_backends.files.tables.dictionaries import dictionary, is_dictionary
from gsp_backends.files.tables.ends import named_ends
from gsp_backends.files.tables.headers import evident_ends, find_ends
from gsp_backends.files.tables.margins import without_margins
from gsp_backends.files.tables.misreadings import (
    question_first_row,
    question_names,
    question_rows,
    refuse_neo4j,
)
from gsp_backends.files.tables.records import BLANKS, Row


class NoEnds(ValueError):
    """No two columns look like the ends of edges. It carries the table, for another reading."""

    titles: Sequence[str] = ()
    columns: Sequence[Sequence[Any]] = ()


def _dictionaries(table: Table) -> list[Attributes] | None:
    line, cells = table.rows[0]
    if len(cells) < 3 or not is_dictionary(cells[-1]):
        return None
    if table.delimiter != BLANKS and (table.header or (":" not in cells[-1] and cells[-1] != "{}")):
        return None
    if len(cells) > 3:
        held = "blanks" if table.delimiter == BLANKS else repr(table.delimiter)
        raise ValueError(f"line {line} has more than two names; quote names with {held}")
    return [dictionary(row.cells[2]) for row in table.rows]


def edge_listing(table: Table, options: Options) -> Listing:
    """Return the edges, with vertices named by their text in the order of appearance."""
    if not table.rows:
        return Listing()
    table = squared(without_margins(table, evident_ends(table, options), options))
    ends = find_ends(table, options)
    refuse_neo4j(table, ends)
    values = _dictionaries(table)
    tails, heads = names_in(table, ends)
    columns = {}
    if values is None:
        width = len(table.rows[0].cells)
        unnamed = Row(0, ["weight" if at == max(ends) + 1 else "" for at in range(width)])
        columns = value_columns(table, column_names(table.header or unnamed), ends, options)
        values = by_row(columns, len(tails))
    names = dict.fromkeys(itertools.chain.from_iterable(zip(tails, heads, strict=True)))
    listing = Listing(
        {name: {} for name in names},
        list(zip(tails, heads, values, strict=True)),
        has_text_names=True,
    )
    question_names(table, names, (tails, heads), options)
    if not question_first_row(table, (tails, heads), options):
        question_rows(table, names, (tails, heads), columns.values(), options)
    return listing


def _text(value: Any) -> str:
    if value is None or value != value:
        return ""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def listing_of_columns(
    titles: Sequence[str],
    columns: Sequence[Sequence[Any]],
    ends: tuple[str, str] | tuple[int, int] | None = None,
) -> Listing:
    """Return the edges of a table that has one list of text, numbers or None for each title."""
    options = Options(warnings.warn, None, None, None, None, True, ends, 0, 0)
    if ends is None and named_ends(list(titles), options) is None:
        error = NoEnds("no two columns look like the ends of edges; give them as ends")
        error.titles, error.columns = titles, columns
        raise error
    cells = zip(*([*map(_text, column)] for column in columns), strict=True)
    rows = [Row(line, list(row)) for line, row in enumerate(cells, 2)]
    return edge_listing(Table(Row(1, list(titles)), rows, ","), options)
