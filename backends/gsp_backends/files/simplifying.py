"""From a listing to a simple undirected graph, by the rules that `gsp.solve` applies."""

import itertools
import operator
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from gsp_backends.files.listing import Attributes, Listing, Options

MULTIPLICITY = "multiplicity"

_SPREAD = 0x1E3779B97F4A7C15  # An odd factor that scatters the hashes of small integers.

Record = tuple[Hashable, Hashable, Attributes]
Edges = dict[tuple[Hashable, Hashable], Attributes]


def _is_cost(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and value >= 0


def _combined(one: Attributes, other: Attributes, rule: Callable[[Any, Any], Any]) -> Attributes:
    """A value that is missing or unfit for a cost prevails, so that using it is an error."""
    merged = {}
    for name in {**one, **other}:
        first, second = one.get(name), other.get(name)
        if not _is_cost(first):
            merged[name] = second if first is None and not _is_cost(second) else first
        else:
            merged[name] = rule(first, second) if _is_cost(second) else second
    return {name: value for name, value in merged.items() if value is not None}


def _may_clash(records: list[Record]) -> list[bool]:
    """Mark all loops and all records that share their pair, and by chance a few others."""
    tails, heads = (
        np.fromiter(map(hash, map(operator.itemgetter(end), records)), np.int64, len(records))
        for end in (0, 1)
    )
    keys = np.minimum(tails, heads) * _SPREAD + np.maximum(tails, heads)
    _, groups, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    return list(((sizes[groups] > 1) | (tails == heads)).tolist())


def _bundled(records: Iterable[Record], direction: str) -> tuple[Edges, bool]:
    """Add up parallel records, and say if there were any. Each bundle then knows its size."""
    bundles: Edges = {}
    counts: dict[tuple[Hashable, Hashable], int] = {}
    for u, v, values in records:
        pair = (v, u) if direction == "undirected" and (v, u) in bundles else (u, v)
        if pair in bundles:
            bundles[pair] = _combined(bundles[pair], values, operator.add)
            counts[pair] = counts.get(pair, 1) + 1
        elif u != v:
            bundles[pair] = values
    for pair in bundles if counts else ():
        bundles[pair] = {MULTIPLICITY: counts.get(pair, 1), **bundles[pair]}
    return bundles, bool(counts)


def _paired(bundles: Edges) -> tuple[Edges, bool]:
    """Make one edge of opposite arcs, and say if a value was given up."""
    edges: Edges = {}
    is_lossy = False
    for (u, v), values in bundles.items():
        if (opposite := edges.get((v, u))) is None:
            edges[u, v] = values
        elif opposite != values:
            is_lossy |= any(_is_cost(x) and x != values.get(name) for name, x in opposite.items())
            edges[v, u] = _combined(opposite, values, max)
    return edges, is_lossy


def _add_edges(
    graph: Any, records: list[Record], clashes: list[bool], merged: Edges, common: Attributes
) -> None:
    """Add each edge in the place of its first record, with the `common` values and its own."""
    neighbours = dict(graph.adjacency())  # Filling these is quicker than ``add_edges_from``.
    for (u, v, values), may_clash in zip(records, clashes, strict=True):
        if may_clash and (u, v) not in merged:
            continue
        own = {**common, **(merged.pop((u, v)) if may_clash else values)}
        try:
            of_tail, of_head = neighbours[u], neighbours[v]
        except KeyError:  # The listing names a vertex only in its records.
            graph.add_edges_from([(u, v, own)])
        else:
            of_tail[v] = of_head[u] = own


def simple_graph(listing: Listing, options: Options) -> Any:
    """Return the graph, with one warning if direction or a value had to be given up."""
    if listing.arcs:  # An undirected record is then an arc each way.
        backwards = [(v, u, values) for u, v, values in listing.records]
        listing = Listing(listing.vertices, listing.records + backwards + listing.arcs, "directed")
    graph, records = nx.Graph(), listing.records
    graph.add_nodes_from(listing.vertices)
    for vertex, values in listing.vertices.items():
        if values:
            graph.nodes[vertex].update(values)
    if listing.direction == "simple":
        graph.add_edges_from(records)
        return graph
    clashes = _may_clash(records)  # Most records stand alone, and need no merging.
    bundles, has_bundles = _bundled(itertools.compress(records, clashes), listing.direction)
    merged, is_lossy = _paired(bundles)
    _add_edges(graph, records, clashes, merged, {MULTIPLICITY: 1} if has_bundles else {})
    if is_lossy or listing.direction == "directed":
        options.warn(
            "its arcs are read as undirected: opposite arcs become one edge, at the greater of "
            "their values"
        )
    return graph
