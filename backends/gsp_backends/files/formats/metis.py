"""The graph files of METIS. Vertices are the numbers 1..n."""

import re

from gsp import FileFormat
from gsp_backends.files.formats._lines import Lines, check_total, count_of, lines_of, vertex_of
from gsp_backends.files.formats._values import number_or_text
from gsp_backends.files.listing import Listing, Options

_MOST_WEIGHTS = 1000


def _header(lines: Lines) -> tuple[int, int, int, list[str], bool]:
    """Return its line, n, m, the values that begin each vertex's line, and the edges' flag."""
    line, words = next((pair for pair in lines if pair[1]), (1, []))
    flags = (words[2] if len(words) > 2 else "").zfill(3)
    count = count_of(words[3], line) if len(words) > 3 else 1
    if not 2 <= len(words) <= 4 or not re.fullmatch("[01]{3}", flags) or count > _MOST_WEIGHTS:
        raise ValueError(f"line {line} should be a METIS header: vertices, edges, and flags")
    weights = ["weight", *(f"weight{index}" for index in range(2, count + 1))]
    names = ["size"] * int(flags[0]) + weights * int(flags[1])
    return line, count_of(words[0], line), count_of(words[1], line), names, flags[2] == "1"


def read(text: str, options: Options) -> Listing:
    """Read a header and then one line of neighbours for each vertex; it may be blank."""
    lines = lines_of(text, ("%",))
    start, n, m, names, is_weighted = _header(lines)
    options.admit(n)
    listing = Listing()
    line_of: dict[tuple[int, int], int] = {}
    for vertex, (line, words) in enumerate(lines, 1):
        if vertex > n:
            if words:
                raise ValueError(f"line {line} is past the last of the {n} vertices")
            continue
        own, around = words[: len(names)], words[len(names) :]
        if len(own) < len(names) or (is_weighted and len(around) % 2):
            raise ValueError(f"line {line} lacks a weight that the header promises")
        listing.vertices[vertex] = dict(zip(names, map(number_or_text, own), strict=True))
        for at in range(0, len(around), 1 + is_weighted):
            other = vertex_of(around[at], line, n)
            values = {"weight": number_or_text(around[at + 1])} if is_weighted else {}
            listing.records.append((vertex, other, values))
            line_of[vertex, other] = line
    check_total(len(listing.vertices), n, "vertices", start)
    for (u, v), line in line_of.items():
        if (v, u) not in line_of:
            raise ValueError(f"line {line} joins vertex {u} to {v}, but {v} does not list {u}")
    check_total(len(listing.records), 2 * m, "ends of edges", start)
    return listing


def claimed_vertices(text: str) -> int:
    """Return the header's number of vertices."""
    return _header(lines_of(text, ("%",)))[1]


FORMAT = FileFormat(read, suffixes=(".graph", ".metis"), claimed_vertices=claimed_vertices)
