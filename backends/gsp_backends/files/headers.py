"""Telling the titles and the header of an edge list from its edges, and finding the two ends."""

import itertools
import re

from gsp_backends.files.cells import is_number
from gsp_backends.files.listing import Options
from gsp_backends.files.rows import Row, Rows
from gsp_backends.files.tables import Table, column_names, filled

_MOST_TITLE_ROWS = 10
_NOUN = r"(?:node|vertex|bus|junction|id|name|label|no)*"
_PAIRS = [
    (re.compile(f"{_NOUN}(?:{first}){_NOUN}"), re.compile(f"{_NOUN}(?:{second}){_NOUN}"))
    for first, second in [
        ("source|src|from|origin|start", "target|tgt|dst|dest|destination|to|end|sink"),
        ("tail", "head"),
        ("parent", "child"),
        ("u", "v"),
        ("(?:node|vertex|bus|id|name)[1a]", "(?:node|vertex|bus|id|name)[2b]"),
        ("fbus", "tbus"),
    ]
]
_VALUE_NAMES = ("weight", "cost", "length", "value", "capacity", "distance", "similarity", "count")


def _named_ends(row: Row, options: Options) -> tuple[int, int] | None:
    """Return the columns that a row would name as the two ends, if it is a header."""
    if options.ends is not None:
        cells, wanted = ([name.casefold() for name in each] for each in (row.cells, options.ends))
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
    if not below or _is_edge(row, below) or any(map(is_number, row.cells)):
        return False
    for column, cell in enumerate(row.cells):
        cells = [other.cells[column] for other in below if any(other.cells[column : column + 1])]
        if cell.casefold() in _VALUE_NAMES or (cell and cells and all(map(is_number, cells))):
            return True
    return None


def _familiar_header(rows: list[Row], options: Options) -> int | None:
    for at, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if (ends := _named_ends(row, options)) is None:
            continue
        names = {row.cells[column] for column in ends}
        others = (other for other in rows[at + 1 :] if other.cells != row.cells)
        recurs = any(names.intersection(other.cells[: max(ends) + 1]) for other in others)
        follows_edges = any(_is_edge(above, rows[at:]) for above in rows[:at])
        if options.ends or not (recurs or follows_edges or any(map(is_number, row.cells))):
            return at
    if options.ends:
        raise ValueError(f"no header names the columns {options.ends[0]!r} and {options.ends[1]!r}")
    return None


def _is_title(row: Row, below: list[Row]) -> bool:
    if not below or _is_edge(row, below):
        return False
    if filled(row) < 2:  # A lone vertex, or an edge with another delimiter, is no title.
        words, names = re.split(r"[\s,;|]+", max(row.cells))[:2], _names(below)
        shapes = set(map(_shape, names))
        return max(row.cells) not in names and not all(_shape(word) in shapes for word in words)
    return len(row.cells) not in {len(other.cells) for other in below}


def find_table(found: Rows, options: Options) -> Table:
    """Drop the titles, and set the header apart."""
    rows = found.rows
    at = None if options.header is False else _familiar_header(rows, options)
    if at is not None:
        body = [row for row in rows[at:] if row.cells != rows[at].cells]  # Joined files repeat it.
        return Table(rows[at], body, found.delimiter)
    for _ in range(_MOST_TITLE_ROWS):
        if not _is_title(rows[0], rows[1:]):
            break
        if filled(rows[0]) > 1:
            options.warn(f"line {rows[0].line} does not fit the columns, and is taken for a title")
        rows = rows[1:]
    has_header = _is_header(rows[0], rows[1:]) if options.header is None else options.header
    if has_header is None:
        raise ValueError(
            f"line {rows[0].line} may be a header, or an edge that touches no other; "
            "say whether the file has a header"
        )
    return Table(rows[0] if has_header else None, rows[has_header:], found.delimiter)


def find_ends(table: Table, options: Options) -> tuple[int, int]:
    """Return the two columns of vertices: those the header names, or else the first two."""
    if table.header is None:
        return 0, 1
    if ends := _named_ends(table.header, options):
        return ends
    names = column_names(table.header)
    if len(names) > 2 and not table.header.cells[0]:  # The index of a data frame.
        return 1, 2
    if len(names) > 2 and names[2] not in _VALUE_NAMES:
        first, second, third = ({row.cells[column] for row in table.rows} for column in range(3))
        if len(first) == len(table.rows) and len(second & third) > len(first & second):
            raise ValueError(
                f"the column {names[0]!r} of line {table.header.line} seems to name edges, not "
                "vertices; give the two columns of vertices as ends"
            )
    return 0, 1
