"""Signs that an edge list which can be read is not being read as its writer meant it."""

import itertools
import re
import unicodedata
from collections import Counter

from gsp_backends.files.cells import is_number, number
from gsp_backends.files.listing import Options
from gsp_backends.files.rows import BLANKS
from gsp_backends.files.tables import VALUE_NAMES, Table, column_names

_STARTS = re.compile(r"(?<![a-z])(source|src|from|origin|start)")
_MOST_COMPARED = 12  # Columns.
_MOST_STRAY_WORDS = 2


def refuse_matrix(table: Table) -> None:
    """Refuse a square table that is symmetric, or whose rows and columns have the same names."""
    grid = [row.cells for row in table.rows]
    is_named = table.header is not None and table.header.cells[1:] == [row[0] for row in grid]
    is_symmetric = len(grid) == len(grid[0]) and grid == list(map(list, zip(*grid, strict=True)))
    if len(grid) > 2 and (is_named or is_symmetric):
        raise ValueError(
            f"from line {table.rows[0].line} on it looks like an adjacency matrix, which gsp.solve "
            "takes as an array; if it is an edge list, give its columns of vertices as ends"
        )


def refuse_other_ends(table: Table, ends: tuple[int, int]) -> None:
    """Refuse unnamed ends if two other columns have more names in common, as ends do."""
    names = column_names(table.header) if table.header else [""] * len(table.rows[0].cells)
    columns = {}
    for at, name in enumerate(names[:_MOST_COMPARED]):
        cells = {row.cells[at] for row in table.rows} - {""}
        if at in ends or name not in VALUE_NAMES:  # Without a header, numbers are just values.
            columns[at] = cells if table.header else set(itertools.filterfalse(is_number, cells))
    pairs = [ends, *itertools.combinations(columns, 2)]
    pair = max(pairs, key=lambda pair: len(columns[pair[0]] & columns[pair[1]]))
    starts = [at for at, name in enumerate(names) if _STARTS.search(name)]
    if pair != ends or len(starts) > 1:
        raise ValueError(
            f"on line {(table.header or table.rows[0]).line} it is unclear which columns hold the "
            f"vertices; give them as ends, by name or by position from 0, such as {pair}"
        )


def _look(name: str) -> object:
    """Return what two spellings of one name have in common."""
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
    value = number(plain, ".")
    return value if value is not None and value % 1 == 0 else plain


def question_names(first_seen: dict[str, int], options: Options) -> None:
    """Warn of a name that may be another's second spelling, or no vertex at all."""
    spellings: dict[object, str] = {}
    for name, line in first_seen.items():
        if (other := spellings.setdefault(_look(name), name)) != name:
            seen = f"{name!r} on line {line} and {other!r} on line {first_seen[other]}"
            options.warn(f"{seen} are read as two vertices")
            return
    words = list(itertools.filterfalse(is_number, first_seen))
    if 0 < len(words) <= _MOST_STRAY_WORDS < len(first_seen) - len(words):
        seen = f"{words[0]!r} on line {first_seen[words[0]]}"
        options.warn(f"{seen} is read as a vertex, though nearly all others are numbers")


def _odd_row(table: Table, pairs: list[tuple[str, str]]) -> int | None:
    """Return the line of an edge that touches no other and may be a rule, footer or header."""
    uses = Counter(itertools.chain.from_iterable(pairs))
    has_value = [
        sum(map(is_number, row.cells)) > sum(map(is_number, pair))
        for row, pair in zip(table.rows, pairs, strict=True)
    ]
    most_have_one = 2 * sum(has_value) > len(pairs)
    for row, pair, is_valued in zip(table.rows, pairs, has_value, strict=True):
        is_odd = pair[0].endswith(":") or not "".join(pair).strip("-=_:")
        is_apart = uses[pair[0]] + uses[pair[1]] == 2 * pair.count(pair[0])
        if is_apart and (is_odd or (most_have_one and not is_valued)):
            return row.line
    return None


def question_rows(table: Table, pairs: list[tuple[str, str]], options: Options) -> None:
    """Warn of the first row that may be something other than it is read as."""
    line, cells = table.rows[0]
    is_bare = table.header is None and options.header is None and options.ends is None
    thirds = (row.cells[2] for row in table.rows)
    has_words = len(cells) > 2 and not any(is_number(cell) or cell[:1] == "{" for cell in thirds)
    if is_bare and cells == [str(len({*itertools.chain(*pairs[1:])})), str(len(pairs) - 1)]:
        options.warn(
            f"line {line} is read as an edge, but may count the vertices and edges; "
            "if so, say that the file has a header"
        )
    elif is_bare and table.delimiter == BLANKS and has_words:
        options.warn(f"{cells[2]!r} on line {line} is read as a value; quote names with blanks")
    elif odd := _odd_row(table, pairs):
        options.warn(f"line {odd} is read as an edge, but is unlike the others")
