"""Signs that an edge list which can be read is not being read as its writer meant it."""

import itertools
import unicodedata
from collections import Counter

from gsp_backends.files.listing import Attributes, Listing, Options, are_integers
from gsp_backends.files.tables.cells import is_number, number
from gsp_backends.files.tables.columns import Table, column, tidy
from gsp_backends.files.tables.ends import Pair
from gsp_backends.files.tables.records import BLANKS
from gsp_backends.files.tables.titles import NEO4J_END

Ends = tuple[list[str], list[str]]  # The two names in each row.

_MOST_ODD_WORDS = 2
_FEW = 20  # Rows.
_SAMPLE = 1000  # Rows.


def refuse_neo4j(table: Table, ends: Pair) -> None:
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


def _look(name: str) -> object:
    """Return what two spellings of one name have in common."""
    if name.isascii() and name.isalnum() and name[0].isalpha():
        return name.lower()
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
    value = number(plain, ".")
    return value if value is not None and value % 1 == 0 else plain


def _question_names(table: Table, names: list[str], ends: Ends, options: Options) -> None:
    """Warn of a name that may be another's second spelling, or no vertex at all."""

    def placed(name: str) -> str:
        lines = (row.line for row, *pair in zip(table.rows, *ends, strict=True) if name in pair)
        return f"{name!r} on line {next(lines, f'{table.rows[-1].line + 1} or below')}"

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


def _question_rows(table: Table, listing: Listing, ends: Ends, options: Options) -> None:
    """Warn of the first edge that touches no other and may be a rule, a footer or a header."""
    uses = Counter(itertools.chain(*ends))
    records = listing.records[: len(table.rows)]
    few = records[:_FEW]
    are_valued = 2 * sum(_has_number(values) for *_, values in few) > len(few)
    for tail, head, values in records:
        if not uses[str(tail)] == uses[str(head)] == 1 + (tail == head):
            continue
        is_odd = str(tail).endswith(":") or not f"{tail}{head}".strip("-=_:")
        if is_odd or (are_valued and not _has_number(values)):
            line = table.rows[(ends[0] + ends[1]).index(str(tail)) % len(table.rows)].line
            options.warn(f"line {line} is read as an edge, but is unlike the others")
            return


def _has_number(values: Attributes) -> bool:
    return any(isinstance(value, int | float) for value in values.values())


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


def _question_first_row(table: Table, ends: Ends, counts: Pair, options: Options) -> bool:
    """Warn if a table without a header may begin otherwise than it is read, and say if so."""
    if table.header or options.header is not None or options.ends is not None:
        return False
    line, cells = table.rows[0]
    thirds = (row.cells[2] for row in table.rows)
    has_words = len(cells) > 2 and not any(is_number(cell) or cell[:1] == "{" for cell in thirds)
    remedy = "if so, say that the file has a header"
    if (
        len(cells) == 2
        and cells[1] == str(counts[1] - 1)
        and cells[0] == str(counts[0] - len({*cells} - {*ends[0][1:], *ends[1][1:]}))
    ):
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


def question(table: Table, at: Pair, listing: Listing, count: int, options: Options) -> None:
    """Warn of what is odd in a listing of `count` rows, of which the table has the first."""
    ends = [*map(tidy, column(table, at[0]))], [*map(tidy, column(table, at[1]))]
    if not are_integers(listing.vertices):
        _question_names(table, [*map(str, listing.vertices)], ends, options)
    counts = len(listing.vertices), count
    if at != (0, 1) or not _question_first_row(table, ends, counts, options):
        _question_rows(table, listing, ends, options)
