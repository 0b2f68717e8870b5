"""A search with limits as an ordinary instance with vertex queries.

A place is a vertex, or n + i for edge i. A zone is a connected group of places that may not be
queried. No search splits a zone, so each becomes one vertex that is not queryable.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE, label_components
from gsp._model.forest import ROUNDING, are_exact_as_floats
from gsp._model.instance import Instance
from gsp._model.reduction import Reduction

_ZONE_MARKUP = 4.0  # A zone's stand-in cost, as a multiple of that of the queries around it.


class Places(NamedTuple):
    """A graph of places, in which a vertex is linked to each of its edges."""

    links: np.ndarray  # Rows (vertex, edge).
    cost: np.ndarray
    weight: np.ndarray  # This and the resolution are the caller's own numbers.
    queryable: np.ndarray
    resolution: int | float | None

    def within(self, places: np.ndarray) -> "Places":
        """Return the graph of some places, numbered in their order."""
        local = np.full(len(self.weight), NONE)
        local[places] = np.arange(len(places))
        links = local[self.links]
        values = self.cost[places], self.weight[places], self.queryable[places]
        return Places(links[links.min(axis=1) != NONE], *values, self.resolution)


def _groups(places: Places, queryable: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each place's group, and the distinct links between groups as (query, other)."""
    n, is_open = len(queryable), queryable[places.links]
    count, group = label_components(n, places.links[~is_open.any(axis=1)])
    links = np.where(is_open[:, :1], places.links, places.links[:, ::-1])[is_open.any(axis=1)]
    keys = np.unique(group[links[:, 0]] * count + group[links[:, 1]])
    return group, np.column_stack(np.divmod(keys, max(1, count)))


def _without_loops(places: Places) -> np.ndarray:
    """Return which places may be queried, bar weightless edges with both ends in one zone."""
    group, links = _groups(places, places.queryable)
    is_loop = np.bincount(links[:, 0], minlength=len(group))[group] == 1
    is_loop &= np.bincount(places.links[:, 1], minlength=len(group)) == 2
    return places.queryable & ~(is_loop & (places.weight == 0))


def _stopping(
    places: Places, vertex: np.ndarray, count: int
) -> tuple[float | None, tuple[np.ndarray, int | float] | None]:
    """Return the resolution for floating point, and `Reduction.exact`.

    Where sums are rounded, the resolution allows for it: lengths of 0.1 and 0.2 do fit into 0.3.
    """
    if places.resolution is None:
        return None, None
    generous = float(places.resolution) * (1 + ROUNDING)
    if are_exact_as_floats(places.weight):
        return generous if places.weight.dtype.kind == "f" else float(places.resolution), None
    weight = np.zeros(count + 1, object)  # The last is for NONE.
    np.add.at(weight, vertex, places.weight.astype(object))
    return generous, (weight[:-1], places.resolution)


def contracted(places: Places, first_query: int, queries: int) -> Reduction:
    """Contract the zones. A weightless one between at most two queries needs no vertex.

    The outer queries are so many places, from `first_query` on.
    """
    queryable = _without_loops(places)
    group, links = _groups(places, queryable)
    first = np.unique(group, return_index=True)[1]
    count, is_query = len(first), queryable[first]
    weight = np.bincount(group, places.weight.astype(float), count)
    degree = np.bincount(links[:, 1], minlength=count)
    is_kept = is_query | (weight > 0) | (degree > 2)
    cost = np.where(is_query, places.cost[first], 0.0)
    cost += _ZONE_MARKUP * np.bincount(links[:, 1], cost[links[:, 0]], count)
    passing = links[~is_kept[links[:, 1]] & (degree[links[:, 1]] == 2)]
    direct = passing[np.argsort(passing[:, 1], kind="stable"), 0].reshape(-1, 2)
    vertex = np.where(is_kept, is_kept.cumsum() - 1, NONE)
    ends = np.sort(vertex[np.concatenate([links[is_kept[links[:, 1]]], direct])], axis=1)
    edges = np.column_stack(np.divmod(np.unique(ends @ [count, 1]), max(1, count)))
    resolution, exact = _stopping(places, vertex[group], int(is_kept.sum()))
    values, place = (cost[is_kept], weight[is_kept]), first[is_kept]
    instance = Instance._trusted(edges, *values, "vertex", is_query[is_kept], resolution)
    inner = np.where(queryable, vertex[group], NONE)[first_query : first_query + queries]
    outer = np.where(instance.queryable, place - first_query, NONE)
    return Reduction(instance, place, inner, outer, exact)
