"""Merging twins: vertices with the same values and the same neighbours, each other included.

A matrix from finite elements has such a group for each node. No separator gains by parting one,
so a tree of the merged graph loses little, and is several times quicker to find.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.instance import Instance

_LEAST_DEGREE = 7  # On average. Sparser graphs are quick anyway, and seldom have many twins.
_LEAST_VERTICES = 100  # Smaller graphs are worth a search over all their trees.
_MOST_KEPT = 0.7  # The share of the vertices that may remain, if merging is to pay.


class Twins(NamedTuple):
    """An instance with one vertex for each group of twins."""

    merged: Instance
    group: np.ndarray  # Of each original vertex.

    def expanded(self, order: np.ndarray) -> np.ndarray:
        """Return an order of the groups as one of their vertices."""
        return np.argsort(np.argsort(order)[self.group], kind="stable")


def _fingerprints(instance: Instance) -> np.ndarray:
    """Return a number that twins share. Should others share it too, the tree is only dearer."""
    own, *salts = np.random.default_rng(0).integers(2**64, size=(3, instance.n), dtype=np.uint64)
    prints = own + np.add.reduceat(own[instance.indices], instance.indptr[:-1])
    for salt, values in zip(salts, (instance.cost, instance.weight), strict=True):
        prints += salt[np.unique(values, return_inverse=True)[1]]
    return prints


def twins_of(instance: Instance) -> Twins | None:
    """Return the merged form of a connected instance, or None if it is not worth having."""
    n, edges = instance.n, instance.edges
    is_dense = n >= _LEAST_VERTICES and 2 * len(edges) >= _LEAST_DEGREE * n
    if instance.queries == "edge" or instance.has_limits or not is_dense:
        return None
    _, first, group = np.unique(_fingerprints(instance), return_index=True, return_inverse=True)
    if not 1 < len(first) <= _MOST_KEPT * n:
        return None
    is_first = np.zeros(n, bool)
    is_first[first] = True
    group = (is_first.cumsum() - 1)[first[group]]  # In the vertices' order, which keeps locality.
    kept = group[edges[is_first[edges[:, 0]] & is_first[edges[:, 1]]]]
    cost, weight = (np.bincount(group, values) for values in (instance.cost, instance.weight))
    return Twins(Instance._trusted(kept, cost, weight, "vertex"), group)
