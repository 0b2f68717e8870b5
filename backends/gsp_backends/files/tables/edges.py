"""From the rows of an edge list to its listing, a block at a time."""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from typing import cast

from gsp_backends.files.listing import ID, Attributes, Listing, Options, are_integers
from gsp_backends.files.simplifying import fold_repeats
from gsp_backends.files.tables.cells import GEOMETRY, NULLS, shared_mark
from gsp_backends.files.tables.columns import (
    Table,
    by_row,
    column,
    column_names,
    squared,
    tidy,
    title_of,
    value_columns,
)
from gsp_backends.files.tables.dictionaries import dictionary, is_dictionary
from gsp_backends.files.tables.ends import NoEnds, Pair, choose_ends, choose_id
from gsp_backends.files.tables.margins import is_total, without_margins
from gsp_backends.files.tables.misreadings import question, refuse_neo4j
from gsp_backends.files.tables.records import BLANKS, Row
from gsp_backends.files.tables.titles import named_ends, wanted_names

_MAYBE_NULLS = {"NA", "-", "?", "UNKNOWN", "Unknown", "unknown"}  # If all others hold a digit.
_FEW_NAMES = 3
_VERTEX_BYTES, _EDGE_BYTES, _VALUE_BYTES = 300, 800, 70  # At the peak of reading.


def _has_dictionaries(table: Table) -> bool:
    line, cells = table.rows[0]
    if len(cells) < 3 or not is_dictionary(cells[-1]):
        return False
    if table.delimiter != BLANKS and (table.header or (":" not in cells[-1] and cells[-1] != "{}")):
        return False
    if len(cells) > 3:
        held = "blanks" if table.delimiter == BLANKS else repr(table.delimiter)
        raise ValueError(f"line {line} has more than two names; quote names with {held}")
    return True


def _add_rows(listing: Listing, table: Table, ends: Pair, values: list[Attributes]) -> list[Row]:
    """Add the edges, and return the rows that lack an end. Their other end is still a vertex."""
    tails, heads = (column(table, at) for at in ends)
    if not "".join(tails + heads).isascii():
        tails, heads = [*map(tidy, tails)], [*map(tidy, heads)]
    names = dict.fromkeys(itertools.chain.from_iterable(zip(tails, heads, strict=True)))
    nulls, doubtful = names.keys() & NULLS, names.keys() & _MAYBE_NULLS
    if doubtful and len(others := names.keys() - nulls - doubtful) > _FEW_NAMES:
        nulls |= doubtful if all(any(map(str.isdigit, name)) for name in others) else set()
    known = listing.vertices
    known.update({name: {} for name in names if name not in known and name not in nulls})
    edges = zip(tails, heads, values, strict=True)
    listing.records += (edge for edge in edges if nulls.isdisjoint(edge[:2])) if nulls else edges
    rows = zip(table.rows, tails, heads, strict=True) if nulls else ()
    return [row for row, *pair in rows if not nulls.isdisjoint(pair)]


def _listing(table: Table, ends: Pair, rest: Iterable[list[Row]], options: Options) -> Listing:
    first, has_dictionaries = table.header or table.rows[0], _has_dictionaries(table)
    unnamed = Row(0, ["weight" if at == max(ends) + 1 else "" for at in range(len(first.cells))])
    names, id_at = column_names(table.header or unnamed), choose_id(table, ends)
    valued = (column(table, at) for at, name in enumerate(names) if at not in ends and name != ID)
    options = replace(options, decimal=options.decimal or shared_mark(valued))
    listing, count, lacking, folded, fault = Listing(has_text_names=True), 0, 0, 0, ""
    for rows in itertools.chain([table.rows], rest):
        if rows is not table.rows:
            rows = rows[: len(rows) - is_total(rows[-1], table, ends)]
            rows = [row for row in rows if not table.header or row.cells != first.cells]
        block = squared(table._replace(rows=rows), first)
        if has_dictionaries:
            values = [*map(dictionary, column(block, 2))]
        else:
            columns = value_columns(block, names, ends, options)
            if id_at is not None:
                columns[ID] = [None if x in NULLS else tidy(x) for x in column(block, id_at)]
            values = by_row(columns, len(rows))
        if left := _add_rows(listing, block, ends, values):
            at = next((at for at in ends if left[0].cells[at] in NULLS | _MAYBE_NULLS), 0)
            fault = fault or f"line {left[0].line} has no vertex in field {at + 1}"
        count, lacking = count + len(rows), lacking + len(left)
        if rows is not table.rows and len(listing.records) > 4 * folded:
            fold_repeats(listing)
            folded = len(listing.records)
        each = _EDGE_BYTES + _VALUE_BYTES * sum(map(len, values[:1]))
        options.afford(len(listing.records) * each + len(listing.vertices) * _VERTEX_BYTES)
    if 2 * lacking >= count:
        is_drawn = options.ends is None and any(map(GEOMETRY.match, table.rows[0].cells))
        raise (NoEnds if is_drawn else ValueError)(fault)
    if lacking:
        options.warn(f"{fault}, so it is no edge ({lacking} of {count} rows are such)")
    named = [values for *_, values in listing.records if ID in values] if id_at is not None else []
    if are_integers(values[ID] for values in named):
        for record in named:
            record[ID] = int(record[ID])
    listing.columns["ends"] = [title_of(table, at) for at in ends]
    if id_at is not None:
        listing.columns[ID] = title_of(table, id_at)
    question(table, ends, listing, count, options)
    return listing


def edge_listing(table: Table, options: Options, rest: Iterable[list[Row]] = ()) -> Listing:
    """Return the edges of a table and of the `rest` of its rows, with vertices named by text."""
    if not table.rows:
        return Listing()
    named = table.header and named_ends(table.header.cells, options)
    if wanted_names(options) and not named:
        raise ValueError(f"no header names the columns {options.ends}")
    is_placed = options.ends and not wanted_names(options)
    likely = cast(Pair, tuple(options.ends or ())) if is_placed else named or (0, 1)
    table = squared(without_margins(table, likely, options))
    refuse_neo4j(table, likely)
    line, cells = table.rows[0]
    ends = likely if options.ends or _has_dictionaries(table) else choose_ends(table, options)
    if max(ends) >= len(cells):
        raise ValueError(f"line {line} has no vertex in field {max(ends) + 1}")
    table = table if ends == likely else without_margins(table, ends, options)
    return _listing(table, ends, rest, options)
