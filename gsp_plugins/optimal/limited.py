"""An instance with limits, as sets of the queries that may be asked.

A zone is a candidate as long as a query beside it is, so a connected set of queries stands for
itself and all the zones that it touches. Two queries are neighbours if an edge or a zone joins
them. Zones that touch the same queries always stay together, and count as one.
"""

import numpy as np

from gsp import Instance
from gsp_plugins.common.zones import least_candidates
from gsp_plugins.optimal.sets import NO_RESOLUTION, BitGraph, Limits, sure_for_vertices


def _joined(n: int, at: np.ndarray, sets: np.ndarray) -> np.ndarray:
    """Return, for each of n vertices, the union of the sets that are listed at it."""
    unions = np.zeros(n, np.int64)
    np.bitwise_or.at(unions, at, sets)
    return unions


def limited_graph(instance: Instance) -> BitGraph:
    """Return a graph whose vertex i is the i-th query that may be asked."""
    queries = np.flatnonzero(instance.queryable)
    singles, bit = 1 << np.arange(len(queries)), np.zeros(instance.n, np.int64)
    bit[queries] = singles
    tails, heads = np.concatenate([instance.edges, instance.edges[:, ::-1]]).T
    keepers = np.where(instance.queryable, bit, _joined(instance.n, tails, bit[heads]))
    around = _joined(instance.n, tails, keepers[heads])[queries] & ~singles

    groups, group = np.unique(keepers, return_inverse=True)
    weight = np.bincount(group, instance.weight)
    weighted = np.bincount(group, instance.weight > 0)
    own, is_shared = np.searchsorted(groups, singles), (groups & (groups - 1) != 0) & (weight > 0)
    least = least_candidates(instance)[queries]
    limits = Limits(
        groups[is_shared],
        weight[is_shared],
        weighted[is_shared],
        weighted[own],
        NO_RESOLUTION if instance.resolution is None else float(instance.resolution),
    )
    cost = np.diag(instance.cost[queries])
    is_sure = (around[:, None] & singles != 0) & np.outer(least > 0, least > 0)
    sure = np.ascontiguousarray(sure_for_vertices(is_sure, cost, weight[own]))
    return BitGraph(around, weight[own], least, cost, sure, False, True, limits)
