"""KONECT's edge lists, whose first comments state the kind of graph and its counts."""

import re
from dataclasses import replace

from gsp import FileFormat
from gsp_backends.files.listing import SIDE, Listing, Options
from gsp_backends.files.tables.columns import Table
from gsp_backends.files.tables.edges import edge_listing
from gsp_backends.files.tables.records import Row
from gsp_backends.files.tables.rows import split_rows

_KIND = r"\A\s*+% *+(sym|asym|bip)(?:[ \t]++\w++)?[ \t]*+$"
_HEADER = re.compile(_KIND + r"(?:\n%((?:[ \t]*+\d{1,18}+){1,3})[ \t]*+$)?", re.I | re.M)


def _header(text: str) -> tuple[str, list[int]]:
    """Return the kind, and the counts that are stated: edges, and each side's vertices."""
    found = _HEADER.match(text)
    return (found[1].lower(), list(map(int, (found[2] or "").split()))) if found else ("", [])


def claimed_vertices(text: str) -> int:
    """Return how many vertices the header states."""
    kind, counts = _header(text)
    return sum(counts[1:]) if kind == "bip" else max(counts[1:], default=0)


def _side(numbers: set[int], stated: list[int]) -> list[int]:
    """Return the vertices of one side, with those that the count implies but no edge has."""
    if stated and len(numbers) > stated[0]:
        raise ValueError(f"its header states {stated[0]} vertices, but it has {len(numbers)}")
    if stated and all(1 <= each <= stated[0] for each in numbers):
        return list(range(1, stated[0] + 1))
    return sorted(numbers)


def _numbers(rows: list[Row], column: int) -> list[int]:
    for line, cells in rows:
        if len(cells) < 2 or not cells[column].isdecimal():
            raise ValueError(f"line {line} does not begin with the numbers of two vertices")
    return [int(row.cells[column]) for row in rows]


def read(text: str, options: Options) -> Listing:
    """Return the edges. In a bipartite graph, the second side's numbers follow the first's."""
    kind, counts = _header(text)
    options.admit(claimed_vertices(text))
    rows, delimiter, _ = split_rows(text, options)
    tails, heads = _numbers(rows, 0), _numbers(rows, 1)
    if kind == "bip":
        first, second = _side(set(tails), counts[1:2]), _side(set(heads), counts[2:])
        shift = first[-1] + (second[0] == 0)
        for row, head in zip(rows, heads, strict=True):
            row.cells[1] = str(head + shift)
        vertices = {str(each): {SIDE: 0} for each in first}
        vertices |= {str(each + shift): {SIDE: 1} for each in second}
    else:
        vertices = {str(each): {} for each in _side({*tails, *heads}, sorted(counts[1:])[-1:])}
    listing = edge_listing(Table(None, rows, delimiter), replace(options, ends=(0, 1)))
    if counts and counts[0] != len(rows):
        weights = [values.get("weight") for _, _, values in listing.records]
        # A row may stand for several edges, and then its weight counts them.
        if counts[0] != sum(weight for weight in weights if isinstance(weight, int)):
            raise ValueError(f"its header states {counts[0]} edges, but it has {len(rows)}")
    listing.vertices.update(vertices)
    listing.direction = "directed" if kind == "asym" else "unstated"
    return listing


FORMAT = FileFormat(read, signature=_KIND, claimed_vertices=claimed_vertices)
