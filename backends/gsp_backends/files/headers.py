"""Telling the titles and the header of an edge list from its edges, and finding the two ends."""

import itertools
import re

from gsp_backends.files.cells import is_number
from gsp_backends.files.doubts import refuse_matrix, refuse_other_ends
from gsp_backends.files.listing import Options
from gsp_backends.files.rows import BLANKS, Row, Rows
from gsp_backends.files.tables import VALUE_NAMES, Table, filled

_MOST_TITLE_ROWS = 10
_NOUN = r"(?:node|vertex|bus|junction|station|id|name|label|no)*"
_PAIRS = [
    (re.compile(f"{_NOUN}(?:{first}){_NOUN}"), re.compile(f"{_NOUN}(?:{second}){_NOUN}"))
    for first, second in [
        ("source|src|from|origin|start", "target|tgt|dst|dest|destination|to|end|sink"),
        ("von", "nach"),
        ("upstream", "downstream"),
        ("tail", "head"),
        ("parent", "child"),
        ("u", "v"),
        ("(?:node|vertex|bus|station|id|name)[1a]", "(?:node|vertex|bus|station|id|name)[2b]"),
        ("fbus", "tbus"),
    ]
]


def _wanted_names(options: Options) -> list[str]:
    return [end.casefold() for end in options.ends or () if isinstance(end, str)]


def _named_ends(row: Row, options: Options) -> tuple[int, int] | None:
    """Return the columns that a row would name as the two ends, if it is a header."""
    if wanted := _wanted_names(options):
        cells = [cell.casefold() for cell in row.cells]
        return (cells.index(wanted[0]), cells.index(wanted[1])) if {*wanted} <= {*cells} else None
    words = [re.sub(r"[\W_]", "", cell.casefold()) for cell in row.cells]
    for patterns in _PAIRS:
        found = [[at for at, word in enumerate(words) if each.fullmatch(word)] for each in patterns]
        for pair in itertools.product(*found):
            return pair[0], pair[1]
    return None


def _names(rows: list[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells[:2]}


def _shape(name: str) -> str:
    """Names such as J-17 and J-4, or p and q, are of a kind."""
    return "?" if len(name) == 1 and not name.isdigit() else re.sub(r"\d+", "0", name)


def _is_edge(row: Row, below: list[Row]) -> bool:
    """Say whether a row's first two cells are like the vertices further down."""
    if filled(row) < 2:
        return False
    names = _names(below)
    if any(cell in names and not is_number(cell) for cell in row.cells[:2]):
        return True
    shapes = set(map(_shape, names))
    return all(is_number(cell) or _shape(cell) in shapes for cell in row.cells[:2])


def _is_header(row: Row, below: list[Row]) -> bool | None:
    """Say whether a row of unfamiliar words is a header, or None if there is no telling."""
    if not row.cells[0] and len(row.cells) > 2 and all(row.cells[1:]):
        return True  # A data frame leaves its index unnamed.
    if not below or _is_edge(row, below) or any(map(is_number, row.cells[2:])):
        return False
    if any(map(is_number, row.cells)):
        return None if _names(below).isdisjoint(row.cells) else False
    for column, cell in enumerate(row.cells):
        cells = [other.cells[column] for other in below if any(other.cells[column : column + 1])]
        if cell.casefold() in VALUE_NAMES or (cell and cells and all(map(is_number, cells))):
            return True
    return None


def _familiar_header(found: Rows, options: Options) -> int | None:
    rows = found.rows
    for at, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if (ends := _named_ends(row, options)) is None:
            continue
        below = [other for other in rows[at + 1 :] if other.cells != row.cells]
        names = {row.cells[column] for column in ends}
        shapes = {_shape(name) for name in names if len(name) > 1}  # So node1 recurs as node7.
        cells = {cell for other in below for cell in other.cells[: max(ends) + 1]}
        recurs = bool(names & cells or shapes & set(map(_shape, cells)))
        follows_edges = any(_is_edge(above, rows[at:]) for above in rows[:at])
        is_prose = bool(below) and all(len(other.cells) <= max(ends) for other in below)
        is_doubtful = recurs or follows_edges or is_prose or any(map(is_number, row.cells))
        if _wanted_names(options) or not is_doubtful:
            return at
    return None


def _is_commented_header(found: Rows, options: Options) -> bool:
    """numpy comments its headers out, and spreadsheets call their row numbers "#"."""
    if found.remark is None or any(map(is_number, found.remark.cells)):
        return False
    if ends := _named_ends(found.remark, options):
        return found.delimiter != BLANKS or abs(ends[0] - ends[1]) == 1
    return not found.remark.cells[0] and all(found.remark.cells[1:])


def _is_title(row: Row, below: list[Row]) -> bool:
    if not below or _is_edge(row, below):
        return False
    if filled(row) < 2:  # A lone vertex, or an edge with another delimiter, is no title.
        words, names = re.split(r"[\s,;|]+", max(row.cells))[:2], _names(below)
        shapes = set(map(_shape, names))
        return max(row.cells) not in names and not all(_shape(word) in shapes for word in words)
    return len(row.cells) not in {len(other.cells) for other in below}


def _without_titles(rows: list[Row], options: Options) -> list[Row]:
    for _ in range(_MOST_TITLE_ROWS):
        if not _is_title(rows[0], rows[1:]):
            break
        words = max(rows[0].cells).split()
        may_be_edge = len(words) <= len(rows[1].cells) and _names(rows[1:]).intersection(words)
        if filled(rows[0]) > 1 or may_be_edge:
            options.warn(f"line {rows[0].line} does not fit the columns, and is taken for a title")
        rows = rows[1:]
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
    if wanted := _wanted_names(options):
        raise ValueError(f"no header names the columns {wanted[0]!r} and {wanted[1]!r}")
    rows = _without_titles(rows, options)
    has_header = _is_header(rows[0], rows[1:]) if options.header is None else options.header
    if has_header is None:
        raise ValueError(
            f"line {rows[0].line} may be a header, or an edge that touches no other; "
            "pass header=True or header=False (--header or --no-header)"
        )
    return Table(rows[0] if has_header else None, rows[has_header:], found.delimiter)


def find_ends(table: Table, options: Options) -> tuple[int, int]:
    """Return the two columns of vertices: those given or named, or else the first two."""
    if options.ends and not _wanted_names(options):
        return int(options.ends[0]), int(options.ends[1])
    if table.header and (named := _named_ends(table.header, options)):
        return named
    refuse_matrix(table)
    width = len(table.rows[0].cells)
    is_indexed = table.header is not None and width > 2 and not table.header.cells[0]
    ends = (1, 2) if is_indexed else (0, 1)
    if width > 2:
        refuse_other_ends(table, ends)
    return ends
