"""Signs that an edge list which can be read is not being read as its writer meant it."""

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

from gsp_backends.files.listing import Options, are_integers
from gsp_backends.files.tables.cells import is_number, looks_plain, number
from gsp_backends.files.tables.columns import VALUE_NAMES, Table, column, column_names
from gsp_backends.files.tables.ends import NEO4J_END
from gsp_backends.files.tables.records import BLANKS

Ends = tuple[list[str], list[str]]  # The two names in each row.

_STARTS = re.compile(r"(?<![a-z])(source|src|from|origin|start)")
_MOST_COMPARED = 12  # Columns.
_MOST_ODD_WORDS = 2
_SAMPLE = 1000  # Rows.


def refuse_neo4j(table: Table, ends: tuple[int, int]) -> None:
    """Refuse those of Neo4j's tables that are more than a list of edges."""
    line, cells = table.header or (0, [])
    if {"_id", "_labels", "_start", "_end"} <= set(cells) and not all(
        column(table, cells.index("_start"))
    ):
        raise ValueError(
            f"by line {line} it is Neo4j's export of nodes and relationships in one table; "
            "export them apart, and give the nodes as vertices"
        )
    typed = {
        at: found for at in ends if at < len(cells) and (found := NEO4J_END.fullmatch(cells[at]))
    }
    if len({found[2] for found in typed.values()}) > 1 and (
        shared := set(column(table, ends[0])) & set(column(table, ends[1]))
    ):
        raise ValueError(
            f"by line {line} the ends are in two of Neo4j's ID spaces, and {min(shared)!r} names "
            "a vertex in each; export ids that differ"
        )


def refuse_other_ends(table: Table, ends: tuple[int, int]) -> None:
    """Refuse unnamed ends if two other columns have more names in common, as ends do."""
    names = column_names(table.header) if table.header else [""] * len(table.rows[0].cells)
    compared = {
        at: column(table, at)
        for at, name in enumerate(names[:_MOST_COMPARED])
        if at > max(ends) and name not in VALUE_NAMES
    }
    if table.header is None:  # Then numbers are just values.
        compared = {at: cells for at, cells in compared.items() if not looks_plain(cells)}
    if compared:
        compared = {at: column(table, at) for at in ends} | compared
    columns: dict[int, set[str]] = {at: set() for at in ends}
    for at, cells in compared.items():
        found = set(cells) - {""}
        columns[at] = found if table.header else set(itertools.filterfalse(is_number, found))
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
    if name.isascii() and name.isalnum() and name[0].isalpha():
        return name.lower()
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
    value = number(plain, ".")
    return value if value is not None and value % 1 == 0 else plain


def question_names(table: Table, names: Collection[str], ends: Ends, options: Options) -> None:
    """Warn of a name that may be another's second spelling, or no vertex at all."""

    def placed(name: str) -> str:
        line = next(row.line for row, *pair in zip(table.rows, *ends, strict=True) if name in pair)
        return f"{name!r} on line {line}"

    if are_integers(names):
        return
    spellings: dict[object, str] = {}
    for name in names:
        if (other := spellings.setdefault(_look(name), name)) != name:
            options.warn(f"{placed(name)} and {placed(other)} are read as two vertices")
            return
    words = list(itertools.islice(itertools.filterfalse(is_number, names), _MOST_ODD_WORDS + 1))
    if 0 < len(words) <= _MOST_ODD_WORDS < len(names) - len(words):
        options.warn(
            f"{placed(words[0])} is read as a vertex, though nearly all others are numbers"
        )


def question_rows(
    table: Table, names: Iterable[str], ends: Ends, values: Collection[list[Any]], options: Options
) -> None:
    """Warn of the first edge that touches no other and may be a rule, a footer or a header."""
    odd = {name for name in names if name.endswith(":") or not name.strip("-=_:")}
    is_valued = not values or any({*map(type, each)} <= {int, float} for each in values)
    if is_valued and not odd:
        return
    has_value = [any(isinstance(x, int | float) for x in row) for row in zip(*values, strict=True)]
    most_have_one = 2 * sum(has_value) > len(table.rows)
    uses = Counter(itertools.chain(*ends))
    for at, (tail, head) in enumerate(zip(*ends, strict=True)):
        is_odd = tail.endswith(":") or not (tail + head).strip("-=_:")
        is_apart = uses[tail] + uses[head] == 2 + 2 * (tail == head)
        if is_apart and (is_odd or (most_have_one and not has_value[at])):
            options.warn(f"line {table.rows[at].line} is read as an edge, but is unlike the others")
            return


def _may_number_columns(table: Table, ends: Ends) -> bool:
    """Say whether the first row is 0, 1, 2 as above a data frame, and unlike the rows below."""
    cells, below = table.rows[0].cells, table.rows[1:_SAMPLE]
    if table.delimiter == BLANKS or len(below) < 2 or cells != list(map(str, range(len(cells)))):
        return False
    if len(cells) > 2 and not any(row.cells[2].isdigit() for row in below):
        return True
    return not any(name in each[1:] for name in "01" for each in ends)


def _may_hold_relations(table: Table, ends: Ends) -> bool:
    """Say whether the second column has a few words of its own, between two columns of names."""
    tails, heads, thirds = (set(cells) for cells in (*ends, column(table, 2)))
    return 2 * len(heads) <= len(thirds) and tails.isdisjoint(heads)


def question_first_row(table: Table, ends: Ends, options: Options) -> bool:
    """Warn if a table without a header may begin otherwise than it is read, and say if so."""
    if table.header or options.header is not None or options.ends is not None:
        return False
    line, cells = table.rows[0]
    thirds = (row.cells[2] for row in table.rows)
    has_words = len(cells) > 2 and not any(is_number(cell) or cell[:1] == "{" for cell in thirds)
    remedy = "if so, say that the file has a header"
    counts_rows = cells[1:] == [str(len(table.rows) - 1)]
    if counts_rows and cells[0] == str(len({*ends[0][1:], *ends[1][1:]})):
        warning = f"line {line} is read as an edge, but may count the vertices and edges; {remedy}"
    elif _may_number_columns(table, ends):
        warning = f"line {line} is read as an edge, but may number the columns; {remedy}"
    elif has_words and table.delimiter == BLANKS:
        warning = f"{cells[2]!r} on line {line} is read as a value; quote names with blanks"
    elif has_words and _may_hold_relations(table, ends):
        warning = f"{cells[1]!r} on line {line} is read as a vertex; if it is a relation, give ends"
    else:
        return False
    options.warn(warning)
    return True
