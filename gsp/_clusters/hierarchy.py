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


def first_merges(n: int, n_clusters: Any) -> np.ndarray:
    """Return the merges that leave a number of clusters."""
    fewest = min(1, n)
    is_integer = isinstance(n_clusters, numbers.Integral) and not isinstance(n_clusters, bool)
    if not is_integer or not fewest <= n_clusters <= n:
        raise ValueError(f"n_clusters must be an integer from {fewest} to {n}, not {n_clusters!r}")
    return np.arange(n - int(n_clusters))


def labels_after(n: int, children: np.ndarray, merges: np.ndarray) -> np.ndarray:
    """Return each vertex's cluster, numbered in the order of their first vertices."""
    links = np.column_stack([children[merges].ravel(), n + merges.repeat(2)])
    return label_components(2 * n, links)[1][:n]


def flat_labels(hierarchy: Hierarchy, n_clusters: Any, max_weight: Any) -> np.ndarray:
    """Return the labels of a cut by number or by weight."""
    if (n_clusters is None) == (max_weight is None):
        raise ValueError("give either n_clusters or max_weight")
    if max_weight is None:
        merges = first_merges(hierarchy.n, n_clusters)
    elif isinstance(max_weight, numbers.Real) and float(max_weight) >= 0:
        merges = np.flatnonzero((hierarchy.mass <= float(max_weight)) & ~hierarchy.joins_components)
    else:
        raise ValueError(f"max_weight must be a number >= 0, not {max_weight!r}")
    return labels_after(hierarchy.n, hierarchy.children, merges)
