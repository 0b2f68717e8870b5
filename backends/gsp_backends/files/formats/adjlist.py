"""Adjacency lists: a vertex and its neighbours on one line, or on several as networkx has it."""

import itertools
import re
from contextlib import suppress

from gsp import FileFormat
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.columns import tidy
from gsp_backends.files.tables.delimiters import DELIMITERS, sample_of
from gsp_backends.files.tables.dictionaries import dictionary, is_dictionary
from gsp_backends.files.tables.layouts import COLON_HEAD, NETWORKX_STAMP
from gsp_backends.files.tables.records import BLANKS, Row, records
from gsp_backends.files.tables.rows import afford_whole


def _on_one_line(rows: list[Row]) -> Listing:
    listing = Listing(has_text_names=True)
    for line, (head, *others) in rows:
        if not head:
            raise ValueError(f"line {line} of the adjacency list begins with no vertex")
        listing.vertices[tidy(head)] = {}
        listing.records += [(tidy(head), tidy(other), {}) for other in others if other]
    return listing


def _on_several_lines(rows: list[Row]) -> Listing:
    """A line with a vertex and a count is followed by that many with a neighbour and its values."""
    listing, rest = Listing(has_text_names=True), iter(rows)
    for line, cells in rest:
        if len(cells) != 2 or not cells[1].isdecimal():
            raise ValueError(f"line {line} of the adjacency list is not a vertex and a count")
        head, count = tidy(cells[0]), int(cells[1])
        below = [row.cells for row in itertools.islice(rest, min(count, len(rows)))]
        if len(below) < count or any(
            len(x) > 2 or not all(map(is_dictionary, x[1:])) for x in below
        ):
            raise ValueError(
                f"line {line} of the adjacency list states {count} neighbours, which do not follow"
            )
        listing.vertices[head] = {}
        listing.records += [(head, tidy(x[0]), dictionary(x[1]) if x[1:] else {}) for x in below]
    return listing


def _read(text: str, delimiter: str) -> Listing:
    rows, is_stamped = records(text, delimiter), bool(NETWORKX_STAMP.match(text))
    has_values = any(is_dictionary(row.cells[-1]) for row in rows)
    has_no_edges = is_stamped and all(row.cells[1:] == ["0"] for row in rows)
    listing = _on_several_lines(rows) if has_values or has_no_edges else _on_one_line(rows)
    for _, name, _ in listing.records:
        if is_stamped and name not in listing.vertices:  # networkx gives every vertex a line.
            raise ValueError(
                f"{name!r} has no line of its own in the adjacency list, so the file is cut short "
                "or its names hold the delimiter"
            )
        listing.vertices.setdefault(name, {})
    return listing


def read(text: str, options: Options) -> Listing:
    """Return the edges. A pair that both its vertices list is one edge."""
    afford_whole(text, options)
    lines = sample_of(text).values()
    if lines and all(map(COLON_HEAD.match, lines)):
        return _read(re.sub(r"[,;\[\]]", " ", COLON_HEAD.sub(r"\1 ", text)), BLANKS)
    present = [each for each in DELIMITERS if any(each in line for line in lines)]
    *likely, last = [options.delimiter] if options.delimiter else [*present, BLANKS]
    for delimiter in likely:
        with suppress(ValueError):
            return _read(text, delimiter)
    listing = _read(text, last)
    if likely and not listing.records:  # Each line was taken for one name.
        return _read(text, likely[0])
    return listing


FORMAT = FileFormat(read, suffixes=(".adjlist", ".multiline_adjlist"))
