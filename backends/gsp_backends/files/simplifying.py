"""From a listing to a simple undirected graph, by the rules that `gsp.solve` applies."""

import operator
from collections.abc import Callable, Hashable
from typing import Any

import networkx as nx

from gsp_backends.files.listing import Attributes, Listing, Options

MULTIPLICITY = "multiplicity"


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


def _bundled(listing: Listing) -> dict[tuple[Hashable, Hashable], Attributes]:
    """Add up parallel records. If there are any, every edge gets to know how many it stands for."""
    bundles: dict[tuple[Hashable, Hashable], Attributes] = {}
    counts: dict[tuple[Hashable, Hashable], int] = {}
    for u, v, values in listing.records:
        pair = (v, u) if listing.direction == "undirected" and (v, u) in bundles else (u, v)
        if pair in bundles:
            bundles[pair] = _combined(bundles[pair], values, operator.add)
            counts[pair] = counts.get(pair, 1) + 1
        elif u != v:
            bundles[pair] = values
    for pair in bundles if counts else ():
        bundles[pair] = {MULTIPLICITY: counts.get(pair, 1), **bundles[pair]}
    return bundles


def simple_graph(listing: Listing, options: Options) -> Any:
    """Return the graph, with one warning if direction or a value had to be given up."""
    if listing.arcs:  # An undirected record is then an arc each way.
        backwards = [(v, u, values) for u, v, values in listing.records]
        listing = Listing(listing.vertices, listing.records + backwards + listing.arcs, "directed")
    graph = nx.Graph()
    graph.add_nodes_from(listing.vertices.items())
    if listing.direction == "simple":
        graph.add_edges_from(listing.records)
        return graph
    is_lossy = listing.direction == "directed"
    for (u, v), values in _bundled(listing).items():
        if (opposite := graph.get_edge_data(u, v)) is None:
            graph.add_edges_from([(u, v, values)])
        elif opposite != values:
            is_lossy |= any(_is_cost(x) and x != values.get(name) for name, x in opposite.items())
            merged = _combined(opposite, values, max)
            opposite.clear()
            opposite.update(merged)
    if is_lossy:
        options.warn(
            "its arcs are read as undirected: opposite arcs become one edge, at the greater of "
            "their values"
        )
    return graph
