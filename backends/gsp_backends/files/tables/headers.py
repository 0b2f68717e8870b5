"""Telling the titles and the header of an edge list from its edges."""

import re

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import GEOMETRY, NULLS, is_number, shape_of
from gsp_backends.files.tables.columns import Table, filled
from gsp_backends.files.tables.delimiters import MOST_TITLE_ROWS
from gsp_backends.files.tables.margins import is_units
from gsp_backends.files.tables.records import BLANKS, Row
from gsp_backends.files.tables.rows import Rows
from gsp_backends.files.tables.titles import is_property, named_ends, paired_titles, wanted_names

_SAMPLE = 1000  # The rows that show what the names and values of a table look like.
_MOST_COMPARED = 50  # Columns.


def _names(rows: list[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells[:2]}


def _shapes(rows: list[Row]) -> set[str]:
    return set(map(shape_of, _names(rows[:_SAMPLE])))


def _is_edge(row: Row, below: list[Row]) -> bool:
    """Say whether a row's first two cells are like the vertices further down."""
    if filled(row) < 2:
        return False
    shapes = _shapes(below)
    if all(is_number(cell) or shape_of(cell) in shapes for cell in row.cells[:2]):
        return True
    words = {cell for cell in row.cells[:2] if not is_number(cell)}
    return any(not words.isdisjoint(other.cells[:2]) for other in below)


def _numbers_columns(row: Row, below: list[Row]) -> bool:
    """Say whether a row is a data frame's 0, 1, 2, above vertices that are not numbers."""
    if len(row.cells) < 2 or row.cells != list(map(str, range(len(row.cells)))) or not below:
        return False
    for at in (0, 1):
        if not any(is_number(cell) for other in below for cell in other.cells[at : at + 1]):
            return row.cells[at] not in _names(below) and len(row.cells) == len(below[0].cells)
    return False


def _counts_rows(row: Row, below: list[Row]) -> bool:
    """Say whether a row is shorter than the edges, and counts the vertices and edges below."""
    is_short = row.cells[1:] == [str(len(below))] and all(len(other.cells) > 2 for other in below)
    return is_short and bool(below) and row.cells[0] == str(len(_names(below)))


def _above_numbers(row: Row, below: list[Row]) -> list[str]:
    """Return the words of a row that stand above columns of numbers."""
    below, found = below[is_units(below[0], (0, 1)) : _SAMPLE] if below else [], []
    for at, cell in enumerate(row.cells[:_MOST_COMPARED]):
        cells = [other.cells[at] for other in below if any(other.cells[at : at + 1])]
        if cell not in NULLS and not is_number(cell) and cells and all(map(is_number, cells)):
            found.append(cell)
    return found


def _is_header(row: Row, below: list[Row]) -> bool | None:
    """Say whether a row of unfamiliar words is a header, or None if there is no telling."""
    if not row.cells[0] and len(row.cells) > 2 and all(row.cells[1:]):
        return True  # A data frame leaves its index unnamed.
    words = [] if any(map(is_number, row.cells)) else _above_numbers(row, below)
    if len(words) > 2 or any(map(is_property, words)):
        return True
    titles = [cell for cell in row.cells if " " not in cell]  # High Street is no title.
    if not below:
        return len(titles) > 2 and any(map(is_property, titles)) and not any(map(is_number, titles))
    if _is_edge(row, below) or any(map(is_number, row.cells[2:])):
        return False
    if any(map(is_number, row.cells)):
        return None if _names(below).isdisjoint(row.cells) else False
    is_titled = any(map(is_property, titles)) or paired_titles(titles)
    return True if words or is_titled else None


def _familiar_header(found: Rows, options: Options) -> int | None:
    rows = found.rows
    for at, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if (ends := named_ends(row.cells, options)) is None:
            continue
        below = [other for other in rows[at + 1 :] if other.cells != row.cells]
        names = {row.cells[column] for column in ends}
        shapes = {shape_of(name) for name in names if len(name) > 1}  # So node1 recurs as node7.
        width = max(ends) + 1
        cells = {cell for other in below[:_SAMPLE] for cell in other.cells[:width]}
        recurs = not shapes.isdisjoint(map(shape_of, cells)) or any(
            not names.isdisjoint(other.cells[:width]) for other in below
        )
        follows_edges = any(_is_edge(above, rows[at:]) for above in rows[:at])
        is_prose = bool(below) and all(len(other.cells) <= max(ends) for other in below)
        recurs = recurs and not _above_numbers(row, below)
        is_doubtful = recurs or follows_edges or is_prose or any(map(is_number, row.cells))
        if wanted_names(options) or not is_doubtful:
            return at
    return None


def _drawn_table(found: Rows) -> Table | None:
    """Above a geometry, only a header has a word. Of several, the one that says WKT is taken."""
    rows = found.rows[:MOST_TITLE_ROWS]
    drawn = ((row, at) for row in rows for at, x in enumerate(row.cells) if GEOMETRY.match(x))
    first, at = next(drawn, (rows[0], 0))
    start = rows.index(first)
    above = [row for row in rows[:start] if not _is_edge(row, found.rows[start:_SAMPLE])]
    full = (row for row in above if len(row.cells) == len(first.cells))
    headers = [row for row in full if row.cells[at] not in NULLS and not is_units(row, [at])]
    if not headers:
        return None
    header = max(reversed(headers), key=lambda row: "wkt" in row.cells[at].casefold())
    return Table(header, found.rows[rows.index(headers[-1]) + 1 :], found.delimiter)


def _is_commented_header(found: Rows, options: Options) -> bool:
    """numpy comments its headers out, and spreadsheets call their row numbers "#"."""
    if found.remark is None or any(map(is_number, found.remark.cells)):
        return False
    if ends := named_ends(found.remark.cells, options):
        return found.delimiter != BLANKS or abs(ends[0] - ends[1]) == 1
    return not found.remark.cells[0] and all(found.remark.cells[1:])


def _is_title(row: Row, below: list[Row]) -> bool:
    if not below or _is_edge(row, below):
        return False
    if filled(row) < 2:  # A lone vertex, or an edge with another delimiter, is no title.
        words, names = re.split(r"[\s,;|]+", max(row.cells))[:2], _names(below)
        shapes = _shapes(below)
        return max(row.cells) not in names and not all(shape_of(word) in shapes for word in words)
    return len(row.cells) not in {len(other.cells) for other in below}


def _without_titles(rows: list[Row], delimiter: str, options: Options) -> list[Row]:
    """Drop the titles. A row that looks like an edge is none, even if it fits no column."""
    for _ in range(MOST_TITLE_ROWS):
        if not _is_title(rows[0], below := rows[1:]):
            break
        (line, cells), width = rows[0], len(below[0].cells)
        words = re.split(r"[\s,;|]+", " ".join(cells).strip())
        has_vertex = len(words) <= width and not _names(below).isdisjoint(words)
        has_value = delimiter != BLANKS and all(cells[:2]) and any(map(is_number, cells[2:]))
        is_row = len(words) == width > 2 and is_number(words[-1]) and " " not in "".join(cells)
        if has_value or is_row or (has_vertex and len(words) == width):
            raise ValueError(
                f"line {line} looks like an edge, but does not fit the columns of line "
                f"{below[0].line}; correct it, or begin it with # if it is a title"
            )
        if filled(rows[0]) > 1 or has_vertex:
            options.warn(f"line {line} does not fit the columns, and is taken for a title")
        rows = below
    return rows


def find_table(found: Rows, options: Options) -> Table:
    """Drop the titles, and set the header apart."""
    rows = found.rows
    if options.header is not False:
        if (at := _familiar_header(found, options)) is not None:
            body = [row for row in rows[at:] if row.cells != rows[at].cells]  # It may be repeated.
            return Table(rows[at], body, found.delimiter)
        if _is_commented_header(found, options):
            return Table(found.remark, rows, found.delimiter)
        if table := _drawn_table(found):
            return table
    if wanted := wanted_names(options):
        raise ValueError(f"no header names the columns {wanted[0]!r} and {wanted[1]!r}")
    rows = _without_titles(rows, found.delimiter, options)
    if options.header is None and any(
        is_extra(rows[0], rows[1:]) for is_extra in (_numbers_columns, _counts_rows)
    ):
        return Table(None, rows[1:], found.delimiter)
    has_header = _is_header(rows[0], rows[1:]) if options.header is None else options.header
    if has_header is None:
        raise ValueError(
            f"line {rows[0].line} may be a header, or an edge that touches no other; "
            "pass header=True or header=False (--header or --no-header)"
        )
    return Table(rows[0] if has_header else None, rows[has_header:], found.delimiter)
