"""From a listing to a simple undirected graph, by the rules that `gsp.solve` applies."""

import itertools
import json
import operator
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from gsp_backends.files.listing import ID, Attributes, Listing, Options
from gsp_backends.files.merging import blurred_flag, merged

MULTIPLICITY = "multiplicity"

_SPREAD = 0x1E3779B97F4A7C15  # An odd factor that scatters the hashes of small integers.

Record = tuple[Hashable, Hashable, Attributes]
Edges = dict[tuple[Hashable, Hashable], Attributes]
Bundles = dict[tuple[Hashable, Hashable], list[Attributes]]


class _Folded(Attributes):
    """The values of a record that stands for `count` rows."""

    count: int


def count_of(values: Attributes) -> int:
    """Return the number of rows that a record stands for."""
    return values.count if isinstance(values, _Folded) else 1


def fold_repeats(listing: Listing) -> None:
    """Merge records without ids that repeat a pair, so that a long table takes little memory."""
    records = listing.records
    clashes = _may_clash(records)
    if 4 * sum(clashes) < len(records):
        return
    bundles: Bundles = {}
    listing.records = []
    for record, may_clash in zip(records, clashes, strict=True):
        if may_clash and ID not in record[2]:
            if (bundle := bundles.get(record[:2])) is not None:
                bundle.append(record[2])
                continue
            bundles[record[:2]] = [record[2]]
        listing.records.append(record)
    for at, (u, v, values) in enumerate(listing.records):
        if len(bundle := bundles.get((u, v), [])) > 1 and bundle[0] is values:
            folded = _Folded(merged(bundle, sum))
            folded.count = sum(map(count_of, bundle))
            listing.records[at] = u, v, folded


def _may_clash(records: list[Record]) -> list[bool]:
    """Mark all loops and all records that share their pair, and by chance a few others."""
    tails, heads = (
        np.fromiter(map(hash, map(operator.itemgetter(end), records)), np.int64, len(records))
        for end in (0, 1)
    )
    keys = np.minimum(tails, heads) * _SPREAD + np.maximum(tails, heads)
    _, groups, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    return list(((sizes[groups] > 1) | (tails == heads)).tolist())


def _bundled(records: Iterable[Record], direction: str) -> Bundles:
    """Group parallel records, and drop loops."""
    bundles: Bundles = {}
    drawn: dict[tuple[Hashable, Hashable], tuple[Hashable, Hashable]] = {}
    seen = set()
    for u, v, values in records:
        pair = (v, u) if direction == "undirected" and (v, u) in bundles else (u, v)
        if direction == "unstated" and ID in values:  # Only the same id makes a way back.
            pair = drawn.get((v, u)) or drawn.setdefault((u, v), (u, v))
            seen.add((u, v, str(values[ID])))
            pair = pair[::-1] if (v, u, str(values[ID])) in seen else pair
        if u != v:
            bundles.setdefault(pair, []).append(values)
    return bundles


def _paired(arcs: Edges) -> tuple[Edges, bool]:
    """Make one edge of opposite arcs, and say if any two of them differed."""
    edges: Edges = {}
    is_lossy = False
    for (u, v), values in arcs.items():
        if (opposite := edges.get((v, u))) is None:
            edges[u, v] = values
        elif opposite != values:
            is_lossy = is_lossy or repr(opposite) != repr(values)  # NaN differs even from itself.
            edges[v, u] = merged([opposite, values], max)
    return edges, is_lossy


def _add_edges(
    graph: Any, records: list[Record], clashes: list[bool], joined: Edges, common: Attributes
) -> None:
    """Add each edge in the place of its first record, with the `common` values and its own."""
    neighbours = dict(graph.adjacency())  # Filling these is quicker than ``add_edges_from``.
    for (u, v, values), may_clash in zip(records, clashes, strict=True):
        if may_clash and (u, v) not in joined:
            continue
        own = {**common, **(joined.pop((u, v)) if may_clash else values)}
        try:
            of_tail, of_head = neighbours[u], neighbours[v]
        except KeyError:  # The listing names a vertex only in its records.
            graph.add_edges_from([(u, v, own)])
        else:
            of_tail[v] = of_head[u] = own


def simple_graph(listing: Listing, options: Options) -> Any:
    """Return the graph, with one warning if direction or a value had to be given up."""
    graph = nx.Graph()
    graph.graph.update(listing.attributes)
    if listing.columns:  # As text, which networkx can save in every format.
        graph.graph.setdefault("columns", json.dumps(listing.columns, ensure_ascii=False))
    if listing.arcs:  # An undirected record is then an arc each way.
        backwards = [(v, u, values) for u, v, values in listing.records]
        listing = Listing(listing.vertices, listing.records + backwards + listing.arcs, "directed")
    records = listing.records
    graph.add_nodes_from(listing.vertices)
    for vertex, values in listing.vertices.items():
        if values:
            graph.nodes[vertex].update(values)
    if listing.direction == "simple":
        graph.add_edges_from(records)
        return graph
    clashes = _may_clash(records)  # Most records stand alone, and need no merging.
    if _Folded in set(map(type, map(operator.itemgetter(2), records))):
        clashes = [True] * len(records)
    bundles = _bundled(itertools.compress(records, clashes), listing.direction)
    parallels = [
        bundle for bundle in bundles.values() if len(bundle) > 1 or count_of(bundle[0]) > 1
    ]
    arcs = {pair: merged(bundle, sum) for pair, bundle in bundles.items()}
    if parallels:
        arcs = {
            pair: {MULTIPLICITY: sum(map(count_of, bundles[pair])), **arcs[pair]} for pair in arcs
        }
    joined, is_lossy = _paired(arcs)
    _add_edges(graph, records, clashes, joined, {MULTIPLICITY: 1} if parallels else {})
    if flag := blurred_flag(parallels, (values for *_, values in records)):
        options.warn(
            f"parallel edges with 0 and 1 as {flag!r} are merged by adding those; if it says "
            "which edges may be queried, write no and yes instead"
        )
    if is_lossy or listing.direction == "directed":
        options.warn(
            "its arcs are read as undirected: opposite arcs become one edge, at the greater of "
            "their values"
        )
    return graph
