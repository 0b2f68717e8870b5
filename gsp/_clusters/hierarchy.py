"""A ranked hierarchy of clusters, as a scipy linkage and as flat clusters."""

import numbers
from typing import Any, NamedTuple

import numpy as np

from gsp._model.arrays import label_components

_TIE_GAP = 2**10  # Tied heights end up this many floats apart, which survives printing.
_FLOOR = 1e-3  # A height of 0 is raised to this share of the lowest positive one.


class Hierarchy(NamedTuple):
    """All n - 1 merges, from the lowest to the highest. Merge i makes node n + i."""

    n: int
    children: np.ndarray
    mass: np.ndarray
    size: np.ndarray
    height: np.ndarray  # Never falling.
    joins_components: np.ndarray  # Whether a merge stands for no query.


def heights(hierarchy: Hierarchy) -> np.ndarray:
    """Return the height of each merge, raised just enough to be positive and strictly rising."""
    height = hierarchy.height.copy()
    positive = height[height > 0]
    height[height == 0] = _FLOOR * (positive.min() if len(positive) else 1.0)
    # Positive floats are ordered as their bits are.
    steps = _TIE_GAP * np.arange(len(height))
    return (np.maximum.accumulate(height.view(np.int64) - steps) + steps).view(np.float64)


def linkage(hierarchy: Hierarchy) -> np.ndarray:
    """Return the rows (left, right, height, size) of a scipy linkage."""
    return np.column_stack([hierarchy.children, heights(hierarchy), hierarchy.size])


def _merges_to_make(hierarchy: Hierarchy, n_clusters: Any, max_weight: Any) -> np.ndarray:
    if (n_clusters is None) == (max_weight is None):
        raise ValueError("give either n_clusters or max_weight")
    if n_clusters is None:
        if not isinstance(max_weight, numbers.Real) or not float(max_weight) >= 0:
            raise ValueError(f"max_weight must be a number >= 0, not {max_weight!r}")
        return np.flatnonzero((hierarchy.mass <= float(max_weight)) & ~hierarchy.joins_components)
    fewest = min(1, hierarchy.n)
    is_integer = isinstance(n_clusters, numbers.Integral) and not isinstance(n_clusters, bool)
    if not is_integer or not fewest <= n_clusters <= hierarchy.n:
        raise ValueError(
            f"n_clusters must be an integer from {fewest} to {hierarchy.n}, not {n_clusters!r}"
        )
    return np.arange(hierarchy.n - int(n_clusters))


def flat_labels(hierarchy: Hierarchy, n_clusters: Any, max_weight: Any) -> np.ndarray:
    """Return each vertex's cluster, numbered in the order of their first vertices."""
    n, merges = hierarchy.n, _merges_to_make(hierarchy, n_clusters, max_weight)
    links = np.column_stack([hierarchy.children[merges].ravel(), n + merges.repeat(2)])
    return label_components(2 * n, links)[1][:n]
