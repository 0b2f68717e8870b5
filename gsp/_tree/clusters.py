"""An edge-query tree as a hierarchy of clusters."""

import heapq
import numbers
from typing import Any, NamedTuple

import numpy as np

from gsp._model.arrays import label_components
from gsp._model.dendrogram import Dendrogram, dendrogram_of
from gsp._model.instance import Instance

_TIE_GAP = 2**10  # Tied heights end up this many floats apart, which survives printing.
_FLOOR = 1e-3  # Weightless clusters stand at this share of the lowest positive height.


class Hierarchy(NamedTuple):
    """All n - 1 merges, lightest first; those that join components come last."""

    n: int
    children: np.ndarray
    mass: np.ndarray
    size: np.ndarray
    connected: int  # How many of the merges lie within components.


def _join_components(dendrogram: Dendrogram, name: np.ndarray) -> list[tuple[int, int, float, int]]:
    """Join the two lightest again and again, so that heavy components are told apart first."""
    is_top = np.ones(len(name), bool)
    is_top[dendrogram.children] = False
    columns = (dendrogram.mass[is_top], dendrogram.size[is_top], name[is_top])
    tops = sorted(zip(*(column.tolist() for column in columns), strict=True))
    joins: list[tuple[int, int, float, int]] = []
    while len(tops) > 1:
        (mass, size, left), (more_mass, more_size, right) = heapq.heappop(tops), heapq.heappop(tops)
        heapq.heappush(tops, (mass + more_mass, size + more_size, len(name) + len(joins)))
        joins.append((left, right, mass + more_mass, size + more_size))
    return joins


def hierarchy_of(instance: Instance, order: np.ndarray) -> Hierarchy:
    """Return the hierarchy of an order of edge queries."""
    n, dendrogram = instance.n, dendrogram_of(instance, order)
    # A cluster is no lighter and is larger than its halves, so it comes after them.
    rising = np.lexsort((dendrogram.size[n:], dendrogram.mass[n:]))
    name = np.concatenate([np.arange(n), n + np.argsort(rising)])
    joins = np.array(_join_components(dendrogram, name)).reshape(-1, 4)
    children = np.concatenate([name[dendrogram.children[rising]], joins[:, :2].astype(np.int64)])
    return Hierarchy(
        n,
        np.sort(children, axis=1),
        np.concatenate([dendrogram.mass[n + rising], joins[:, 2]]),
        np.concatenate([dendrogram.size[n + rising], joins[:, 3].astype(np.int64)]),
        len(rising),
    )


def heights(hierarchy: Hierarchy) -> np.ndarray:
    """Return the weight of each merge, raised just enough to be positive and strictly rising."""
    height, connected = hierarchy.mass.copy(), hierarchy.connected
    height[connected:] += height[:connected].max(initial=0)
    positive = height[height > 0]
    height[height == 0] = _FLOOR * (positive.min() if len(positive) else 1.0)
    # Positive floats are ordered as their bits are.
    steps = _TIE_GAP * np.arange(len(height))
    return (np.maximum.accumulate(height.view(np.int64) - steps) + steps).view(np.float64)


def linkage(hierarchy: Hierarchy) -> np.ndarray:
    """Return the rows (left, right, height, size) of a scipy linkage."""
    return np.column_stack([hierarchy.children, heights(hierarchy), hierarchy.size])


def _merges_to_make(hierarchy: Hierarchy, n_clusters: Any, max_weight: Any) -> int:
    if (n_clusters is None) == (max_weight is None):
        raise ValueError("give either n_clusters or max_weight")
    if n_clusters is None:
        if not isinstance(max_weight, numbers.Real) or not float(max_weight) >= 0:
            raise ValueError(f"max_weight must be a number >= 0, not {max_weight!r}")
        return int(
            np.searchsorted(hierarchy.mass[: hierarchy.connected], float(max_weight), "right")
        )
    fewest = min(1, hierarchy.n)
    is_integer = isinstance(n_clusters, numbers.Integral) and not isinstance(n_clusters, bool)
    if not is_integer or not fewest <= n_clusters <= hierarchy.n:
        raise ValueError(
            f"n_clusters must be an integer from {fewest} to {hierarchy.n}, not {n_clusters!r}"
        )
    return hierarchy.n - int(n_clusters)


def flat_labels(hierarchy: Hierarchy, n_clusters: Any, max_weight: Any) -> np.ndarray:
    """Return each vertex's cluster, numbered in the order of their first vertices."""
    n, merges = hierarchy.n, _merges_to_make(hierarchy, n_clusters, max_weight)
    links = np.column_stack([hierarchy.children[:merges].ravel(), n + np.arange(merges).repeat(2)])
    return label_components(n + merges, links)[1][:n]
