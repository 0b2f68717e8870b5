"""A search with limits as an ordinary instance with vertex queries.

A place is a vertex, or n + i for edge i. A zone is a connected group of places that may not be
queried. No search splits a zone, so each becomes one vertex that is not queryable.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE, label_components
from gsp._model.instance import Instance

_ZONE_MARKUP = 4.0  # A zone's stand-in cost, as a multiple of that of the queries around it.


class Places(NamedTuple):
    """A graph of places, in which a vertex is linked to each of its edges."""

    links: np.ndarray  # Rows (vertex, edge).
    cost: np.ndarray
    weight: np.ndarray
    queryable: np.ndarray
    resolution: float | None

    def within(self, places: np.ndarray) -> "Places":
        """Return the graph of some places, numbered in their order."""
        local = np.full(len(self.weight), NONE)
        local[places] = np.arange(len(places))
        links = local[self.links]
        values = self.cost[places], self.weight[places], self.queryable[places]
        return Places(links[links.min(axis=1) != NONE], *values, self.resolution)


class Reduction(NamedTuple):
    """The instance that oracles get, and the places behind its vertices."""

    instance: Instance
    vertex: np.ndarray  # Of each place; NONE for a weightless zone that became an edge, or nothing.
    place: np.ndarray  # The first of each vertex.


def _contracted(places: Places, queryable: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each place's group, and the distinct links between groups as (query, other)."""
    n, is_open = len(queryable), queryable[places.links]
    count, group = label_components(n, places.links[~is_open.any(axis=1)])
    links = np.where(is_open[:, :1], places.links, places.links[:, ::-1])[is_open.any(axis=1)]
    keys = np.unique(group[links[:, 0]] * count + group[links[:, 1]])
    return group, np.column_stack(np.divmod(keys, max(1, count)))


def _without_loops(places: Places) -> np.ndarray:
    """Return which places may be queried, bar weightless edges with both ends in one zone."""
    group, links = _contracted(places, places.queryable)
    is_loop = np.bincount(links[:, 0], minlength=len(group))[group] == 1
    is_loop &= np.bincount(places.links[:, 1], minlength=len(group)) == 2
    return places.queryable & ~(is_loop & (places.weight == 0))


def reduced(places: Places) -> Reduction:
    """Contract the zones. A weightless one between at most two queries needs no vertex."""
    queryable = _without_loops(places)
    group, links = _contracted(places, queryable)
    first = np.unique(group, return_index=True)[1]
    count, is_query = len(first), queryable[first]
    weight = np.bincount(group, places.weight, count)
    degree = np.bincount(links[:, 1], minlength=count)
    is_kept = is_query | (weight > 0) | (degree > 2)
    cost = np.where(is_query, places.cost[first], 0.0)
    cost += _ZONE_MARKUP * np.bincount(links[:, 1], cost[links[:, 0]], count)
    passing = links[~is_kept[links[:, 1]] & (degree[links[:, 1]] == 2)]
    direct = passing[np.argsort(passing[:, 1], kind="stable"), 0].reshape(-1, 2)
    vertex = np.where(is_kept, is_kept.cumsum() - 1, NONE)
    ends = np.sort(vertex[np.concatenate([links[is_kept[links[:, 1]]], direct])], axis=1)
    edges = np.column_stack(np.divmod(np.unique(ends @ [count, 1]), max(1, count)))
    values = cost[is_kept], weight[is_kept]
    instance = Instance._trusted(edges, *values, "vertex", is_query[is_kept], places.resolution)
    return Reduction(instance, vertex[group], first[is_kept])
