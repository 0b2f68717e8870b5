"""The formats of the DIMACS and PACE challenges. Vertices are the numbers 1..n."""

from gsp import FileFormat
from gsp_backends.files.formats._lines import (
    Lines,
    check_total,
    count_of,
    filled_lines_of,
    vertex_of,
)
from gsp_backends.files.formats._values import number_or_text
from gsp_backends.files.listing import Listing, Options

_COMMENTS = ("c", "C", "#", "%")
_NOT_GRAPHS = {"cnf": "formula", "wcnf": "formula", "hs": "hypergraph", "htd": "hypergraph"}
_VERTEX_VALUE = {"max": "terminal", "min": "supply"}
_EDGE_VALUES = {0: (), 1: ("weight",)}
_FLOW_VALUES = {**_EDGE_VALUES, 3: ("lower", "capacity", "cost")}


def _header(lines: Lines) -> tuple[int, str, int, int]:
    """Return the header's line, the kind of problem, and the numbers of vertices and edges."""
    line, words = next(lines, (1, [""]))
    if words[0].lower() != "p" or len(words) < 4:
        raise ValueError(f"line {line} should be a header such as 'p tdp 54 66'")
    if (problem := words[1].lower()) in _NOT_GRAPHS:
        raise ValueError(f"line {line} says that it is a {_NOT_GRAPHS[problem]}, not a graph")
    sides = 2 if problem == "ocr" and len(words) > 4 else 1  # PACE counts two sides apart.
    *sizes, m = (count_of(word, line) for word in words[2 : 3 + sides])
    return line, problem, sum(sizes), m


def _lists_both_ways(listing: Listing) -> bool:
    pairs = {(u, v) for u, v, _ in listing.records}
    return all((v, u) in pairs for u, v in pairs)


def read(text: str, options: Options) -> Listing:
    """Read ``p KIND n m``, then ``u v``, ``e u v`` or ``a u v weight``, and ``n v weight``."""
    lines = filled_lines_of(text, _COMMENTS)
    start, problem, n, m = _header(lines)
    listing = Listing({vertex: {} for vertex in range(1, options.admit(n) + 1)})
    names = _FLOW_VALUES if problem == "min" else _EDGE_VALUES
    for line, words in lines:
        kind = words.pop(0).lower() if words[0].isalpha() else "e"
        if kind == "n" and len(words) == 2:
            values = listing.vertices[vertex_of(words[0], line, n)]
            values[_VERTEX_VALUE.get(problem, "weight")] = number_or_text(words[1])
        elif kind in ("e", "a") and len(words) - 2 in names:
            u, v = vertex_of(words[0], line, n), vertex_of(words[1], line, n)
            values = dict(zip(names[len(words) - 2], map(number_or_text, words[2:]), strict=True))
            listing.records.append((u, v, values))
        else:
            raise ValueError(f"line {line} is not an edge")
    # Some writers list each edge from both ends, but count it once.
    if not (len(listing.records) == 2 * m and _lists_both_ways(listing)):
        check_total(len(listing.records), m, "edges", start)
    return listing


def claimed_vertices(text: str) -> int:
    """Return the header's number of vertices."""
    return _header(filled_lines_of(text, _COMMENTS))[2]


FORMAT = FileFormat(
    read,
    suffixes=(".gr", ".col", ".clq", ".dimacs"),
    signature=r"\A(?>(?:c\b.*+\n|[ \t]*+\n)*)p[ \t]++(?!w?cnf\b)\w++[ \t]++\d++[ \t]++\d",
    claimed_vertices=claimed_vertices,
)
