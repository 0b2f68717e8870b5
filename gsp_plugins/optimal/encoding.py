"""An instance as the sets that the exact search works on.

With vertex queries, a set holds only those that may be asked. A zone is a candidate as long as a
query beside it is, so a connected set of queries stands for itself and all the zones that it
touches. Two queries are neighbours if an edge or a zone joins them. Zones that touch the same
queries always stay together, and count as one.
"""

import numpy as np

from gsp import Instance
from gsp_plugins.optimal.sets import BitGraph, Zones


def _joined(n: int, at: np.ndarray, sets: np.ndarray) -> np.ndarray:
    """Return, for each of n vertices, the union of the sets that are listed at it."""
    unions = np.zeros(n, np.int64)
    np.bitwise_or.at(unions, at, sets)
    return unions


def _sure_for_vertices(is_edge: np.ndarray, cost: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Of two neighbours, the first to be asked is asked while the other is a candidate."""
    pays = np.outer(cost.diagonal(), weight)
    return (np.minimum(pays, pays.T) * is_edge)[:, :, None].copy()


def _sure_for_edges(is_edge: np.ndarray, cost: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Of three connected vertices, the first to part is a candidate for the others' edge too.

    Turned around: in a path one of the two edges pays for the far vertex, and in a triangle two
    of the three do.
    """
    pays = np.where(is_edge[:, :, None], cost[:, :, None] * weight, np.inf)
    least = np.sort([pays, pays.transpose(0, 2, 1), pays.transpose(2, 0, 1)], axis=0)
    edges = np.isfinite(least).sum(axis=0)
    u, v, x = np.ix_(*[range(len(weight))] * 3)
    sure = np.where(edges == 3, least[0] + least[1], np.where(edges == 2, least[0], 0.0))
    return np.ascontiguousarray(np.where((u != v) & (v != x) & (x != u), sure, 0.0))


def _of_edge_queries(instance: Instance) -> BitGraph:
    n, (tails, heads) = instance.n, instance.edges.T
    is_edge, cost = np.zeros((n, n), bool), np.zeros((n, n))
    is_edge[tails, heads] = is_edge[heads, tails] = True
    cost[tails, heads] = cost[heads, tails] = instance.cost
    weight = instance.weight.copy()  # Writable, so that the kernel has one signature.
    zones = Zones(np.empty(0, np.int64), np.empty(0), np.empty(0), np.ones(n), instance.stop_weight)
    around, sure = is_edge @ (1 << np.arange(n)), _sure_for_edges(is_edge, cost, weight)
    return BitGraph(around, weight, weight, cost, sure, True, False, zones)


def _of_vertex_queries(instance: Instance) -> BitGraph:
    """Vertex i of the result is the i-th query that may be asked."""
    queries = np.flatnonzero(instance.queryable)
    singles, bit = 1 << np.arange(len(queries)), np.zeros(instance.n, np.int64)
    bit[queries] = singles
    tails, heads = instance.edges.ravel(), instance.edges[:, ::-1].ravel()
    keepers = np.where(instance.queryable, bit, _joined(instance.n, tails, bit[heads]))
    around = _joined(instance.n, tails, keepers[heads])[queries] & ~singles

    groups = np.unique(keepers)
    group, own = groups.searchsorted(keepers), groups.searchsorted(singles)
    weight, holders = np.bincount(group, instance.weight), np.bincount(group, instance.weight > 0)
    is_shared = (groups & (groups - 1) != 0) & (weight > 0)
    shared = groups[is_shared], weight[is_shared], holders[is_shared]
    zones = Zones(*shared, holders[own], instance.stop_weight)

    cost, least = np.diag(instance.cost[queries]), instance.least_stakes[queries]
    is_edge = (around[:, None] & singles != 0) & np.outer(least > 0, least > 0)
    sure = _sure_for_vertices(is_edge, cost, weight[own])
    return BitGraph(around, weight[own], least, cost, sure, False, not instance.has_limits, zones)


def bit_graph(instance: Instance) -> BitGraph:
    """Return a small connected instance as sets."""
    return (_of_edge_queries if instance.queries == "edge" else _of_vertex_queries)(instance)
