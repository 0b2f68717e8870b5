"""Telling an edge list from the other layouts of a table. All guessing among them is here.

Each guess returns the name of a format, or None. A layout that is recognised but in doubt, or not
read, is refused by name.
"""

import itertools
import re
from collections import Counter

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import is_number, number
from gsp_backends.files.tables.delimiters import MOST_TITLE_ROWS, sample_of
from gsp_backends.files.tables.dictionaries import is_dictionary
from gsp_backends.files.tables.grids import (
    Grid,
    grids_of,
    is_entry,
    is_square,
    matrix_rows,
    values_of,
)
from gsp_backends.files.tables.records import Row
from gsp_backends.files.tables.rows import Rows
from gsp_backends.files.tables.titles import named_ends

NETWORKX_STAMP = re.compile(r"#.*\n# GMT .*\n#")  # It begins both kinds of adjacency list.
COLON_HEAD = re.compile(r"^([^\s:,;]++) ?:(?=\s|$)", re.MULTILINE)

_LGL = re.compile(r"(?>(?:# [^\s,;|]++ *+\n(?>(?:(?!#)[^\s,;|]++(?: [-+.\deE]++)? *+\n)*)\n*+)+)")
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts-with"}
_NEO4J_ID = re.compile(r"\w*+:ID(\(.*\))?")
_SAMPLE = 50  # Rows.
_EDGE_COLUMNS = 3  # A table of this width is an edge list, unless much speaks against it.
_MOST_EDGE_COLUMNS = 8
_OR_ENDS = "or, if it is an edge list, its columns of vertices as ends"


def _is_lgl(text: str) -> bool:
    """Comments above pairs of numbers look the same, so more than the syntax must fit."""
    if not text.startswith("# ") or not _LGL.fullmatch(text + "\n"):
        return False
    blocks = [list(map(str.split, block.strip().split("\n"))) for block in text[2:].split("\n# ")]
    heads = {block[0][0] for block in blocks}
    rows = [row for block in blocks for row in block[1:]]
    if any(len({row[0] for row in block}) < len(block) for block in blocks):
        return False
    has_fractions = any(not row[-1].isdigit() and "." not in row[0] for row in rows)
    return has_fractions or any(len(row) == 1 or row[0] in heads for row in rows)


def layout_of_text(text: str) -> str | None:
    """Recognise the lists of neighbours, whose lines are no rows of a table."""
    lines = list(sample_of(text).values())
    if NETWORKX_STAMP.match(text):
        return "adjlist"
    heads = {head[1] for head in map(COLON_HEAD.match, lines) if head}
    if len(heads) == len(lines) > 1:
        return "adjlist"
    return "lgl" if _is_lgl(text) else None


def _refuse_vertex_table(rows: list[Row]) -> None:
    line, cells = rows[0]
    is_gephi = [cell.casefold() for cell in cells[:2]] == ["id", "label"]
    if any(map(_NEO4J_ID.fullmatch, cells)):
        kind = "Neo4j's table of nodes"
    elif is_gephi and len({row.cells[0] for row in rows}) == len(rows):
        kind = "a table of vertices"
    else:
        return
    raise ValueError(f"by line {line} it is {kind}; give it as vertices, beside a file of edges")


def _square_layout(grid: Grid, options: Options) -> str | None:
    size, values = len(grid.rows), values_of(grid, options)
    is_named = bool(grid.row_names and grid.column_names)
    is_counted = grid.row_names == [str(at) for at in range(size)]  # As is a data frame's index.
    if is_named and not (is_counted and size <= _EDGE_COLUMNS):
        return "adjacency"
    if size < _EDGE_COLUMNS:
        return None
    entries = Counter(itertools.chain.from_iterable(values))
    is_symmetric = values == list(map(list, zip(*values, strict=True)))
    has_no_loops = not any(values[at][at] for at in range(size))
    signs = is_symmetric + has_no_loops + (size > _EDGE_COLUMNS)
    if set(entries) <= {0, 1} or signs > 1:
        return "adjacency"
    has_fractions = any(
        isinstance(value, float) and value % 1 for row in values for value in row[:2]
    )
    doubt = f"from line {grid.rows[0].line} on it may be an adjacency matrix"
    is_unlike_edges = not grid.row_names and (has_fractions or size > _MOST_EDGE_COLUMNS)
    if is_symmetric or is_named or is_unlike_edges:
        raise ValueError(f"{doubt}; give the format 'adjacency', {_OR_ENDS}")
    if has_no_loops or 3 * entries[0] > size * size:
        options.warn(f"{doubt}, but is read as an edge list; if it is one, give the format")
    return None


def _oblong_layout(grid: Grid, options: Options) -> str | None:
    values = values_of(grid, options)
    entries = Counter(itertools.chain.from_iterable(values))
    is_binary, width = set(entries) <= {0, 1}, len(values[0])
    is_sparse = 4 * entries[0] >= entries.total() and any(not row[0] for row in values)
    rows, columns = grid.row_names or [], grid.column_names or []
    start = f"from line {grid.rows[0].line} on it looks like"
    if rows and columns and not is_number(grid.corner):
        has_words = not any(map(is_number, rows))
        if width >= _EDGE_COLUMNS and 2 * len(set(rows) & set(columns)) > width and has_words:
            odd = min(set(rows) ^ set(columns), default=grid.corner)
            raise ValueError(f"{start} an adjacency matrix, but {odd!r} is not on both its sides")
        is_open = has_words and not grid.corner
        is_wide = width >= _EDGE_COLUMNS and (
            has_words or not {*rows} <= {"0", "1"} or not grid.corner
        )
        if (is_binary and (is_wide or is_open)) or (is_sparse and is_open and is_wide):
            return "incidence"
    loops = sum(row[:2] == [0, 0] for row in values)
    if rows:
        is_matrix = not any(map(is_number, rows)) and (is_binary or is_sparse)
    else:
        is_matrix = 3 * loops >= len(values) > 2 or (is_binary and len(values) > 1)
        is_matrix &= any(row[0] == row[1] for row in values if width > 1)
    if is_matrix and width >= _EDGE_COLUMNS:
        raise ValueError(
            f"{start} a matrix whose rows and columns stand for different things; give the format "
            f"'incidence' for two-mode data, {_OR_ENDS}"
        )
    return None


def _may_be_matrix(rows: list[Row]) -> bool:
    """Rule out most edge lists by their first rows, so that a long one is not gone through."""
    body = [row.cells for row in rows[1:_SAMPLE]]
    if not body or len(body[0]) < _EDGE_COLUMNS:
        return False
    if not all(is_entry(cell) for cells in body for cell in cells[1:_SAMPLE]):
        return False
    zeros = sum(not number(cell, ".") for cells in body for cell in cells[1:_SAMPLE])
    is_tall = len(rows) > len(body[0]) + 1
    is_binary = all(cell in ("0", "1") for cells in body for cell in cells[1:])
    return not is_tall or is_binary or 5 * zeros >= sum(len(cells[1:_SAMPLE]) for cells in body)


def _matrix_layout(found: Rows, options: Options) -> str | None:
    if not _may_be_matrix(matrix_rows(found)):
        return None
    grids = list(grids_of(found, options))
    for grid in grids:
        if is_square(grid) and (layout := _square_layout(grid, options)):
            return layout
    for grid in sorted(grids, key=lambda grid: not (grid.row_names and grid.column_names)):
        if not is_square(grid) and (layout := _oblong_layout(grid, options)):
            return layout
    return None


def _refuse_neighbour_lists(rows: list[Row]) -> None:
    """Each vertex heads one row, and the rows differ in length or list each other."""
    sample = rows[:_SAMPLE]
    widths = {len(row.cells) for row in sample}
    if len(rows) < _EDGE_COLUMNS or len({row.cells[0] for row in sample}) < len(sample):
        return
    if len(widths) == 1 and max(widths) <= _EDGE_COLUMNS:
        return
    lists = {row.cells[0]: set(row.cells[1:]) - {""} for row in rows}
    if len(lists) < len(rows) or not all(each <= lists.keys() for each in lists.values()):
        return
    is_mutual = all(head in lists[other] for head, each in lists.items() for other in each)
    if max(map(len, lists.values())) > 1 and (is_mutual or len(widths) > 1):
        raise ValueError(
            f"from line {rows[0].line} on it looks like an adjacency list, with a vertex and its "
            f"neighbours on each line; give the format 'adjlist', {_OR_ENDS}"
        )


def layout_of_rows(found: Rows, options: Options) -> str | None:
    """Recognise the tables that are no edge lists. A header that names the ends rules them out."""
    rows = found.rows
    if len(rows) > 1 and len(rows[1].cells) == 2 and is_dictionary(rows[1].cells[1]):
        return "adjlist"
    first = [*rows[:MOST_TITLE_ROWS], *filter(None, [found.remark])]
    if any(named_ends(row.cells, options) for row in first):
        # The vertices of a matrix may be called source and sink, but then they name its rows too.
        heads = {row.cells[0] for row in rows[1 : len(rows[0].cells) + 2]}
        if not heads.issuperset(rows[0].cells[1:]):
            return None
    _refuse_vertex_table(rows)
    related = (row.cells for row in rows if len(row.cells) > 1)
    if any(len(row.cells) > 2 and not is_number(row.cells[2]) for row in first) and all(
        len(cells) > 2 and cells[1] in _RELATIONS for cells in related
    ):
        return "sif"
    if layout := _matrix_layout(found, options):
        return layout
    _refuse_neighbour_lists(rows)
    return None
