"""CSV, TSV and whitespace edge lists, and the tables that turn out to be something else."""

import re

from gsp import FileFormat
from gsp_backends.files.formats import adjacency, adjlist, incidence, lgl, sif
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.simplifying import count_of
from gsp_backends.files.tables.edges import edge_listing
from gsp_backends.files.tables.headers import find_table
from gsp_backends.files.tables.layouts import layout_of_rows, layout_of_text
from gsp_backends.files.tables.rows import split_blocks

_LAYOUTS = {
    "adjacency": ("an adjacency matrix", adjacency.read),
    "incidence": ("a matrix of two-mode data", incidence.read),
    "adjlist": ("an adjacency list", adjlist.read),
    "lgl": ("in the LGL format", lgl.read),
    "sif": ("in Cytoscape's SIF", sif.read),
}
_SNAP_COUNTS = re.compile(r"(?:#.*\n){0,20}?# Nodes: (\d{1,18}),?\s+Edges: (\d{1,18})\b")


def _compare_counts(text: str, listing: Listing, options: Options) -> None:
    """SNAP's files count an edge once or twice and loops or not, so more rows prove nothing."""
    if not (stated := _SNAP_COUNTS.match(text)):
        return
    vertices, edges = map(int, stated.groups())
    found, rows = len(listing.vertices), sum(count_of(values) for *_, values in listing.records)
    lacks_edges = rows < edges and 2 * rows != edges
    fault = (
        f"its header states {vertices} vertices and {edges} edges, but it has {found} and {rows}"
    )
    if lacks_edges and found < vertices:
        options.warn(f"{fault}, so it is only a part of that graph")
    elif lacks_edges or found != vertices:
        options.warn(fault)


def _read_as(layout: str, text: str, options: Options) -> Listing:
    kind, reader = _LAYOUTS[layout]
    if options.format is not None:
        raise ValueError(
            f"it seems to be {kind}; give the format {layout!r}, or, if it is an edge list, its "
            "columns of vertices as ends"
        )
    return reader(text, options)


def read(text: str, options: Options) -> Listing:
    """Return the edges of a table. With `ends`, it is an edge list whatever it looks like."""
    if options.ends is None and (layout := layout_of_text(text)):
        return _read_as(layout, text, options)
    rows, rest = split_blocks(text, options)
    if options.ends is None and (layout := layout_of_rows(rows, options)):
        return _read_as(layout, text, options)
    listing = edge_listing(find_table(rows, options), options, rest)
    _compare_counts(text, listing, options)
    return listing


FORMAT = FileFormat(read, suffixes=(".csv", ".tsv"))
