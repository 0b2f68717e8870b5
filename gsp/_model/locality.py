"""Renumbering a large graph so that neighbours lie close together in memory."""

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.instance import Instance
from gsp._model.parts import Part
from gsp.kernels import kernel

_FITS_CACHE = 30_000  # Vertices.
_KEPT_EDGES = 3_000_000  # Beyond it, memory counts for more than listing neighbours twice.


@kernel
def _breadth_first(
    indptr: np.ndarray, indices: np.ndarray, order: np.ndarray, rank: np.ndarray
) -> None:
    """Fill `order` and its inverse `rank`, which starts as NONE, from vertex 0."""
    order[0] = rank[0] = 0
    found = 1
    for position in range(len(order)):
        for arc in range(indptr[order[position]], indptr[order[position] + 1]):
            if rank[indices[arc]] == NONE:
                order[found] = indices[arc]
                rank[indices[arc]] = found
                found += 1


def breadth_first(instance: Instance) -> tuple[np.ndarray, np.ndarray]:
    """Return the vertices of a connected instance in breadth-first order, and each one's rank."""
    vertices, rank = np.empty(instance.n, np.int64), np.full(instance.n, NONE)
    _breadth_first(instance.indptr, instance.indices, vertices, rank)
    return vertices, rank


def localised(part: Part) -> Part:
    """Return a large part in breadth-first order, and a small one as it is."""
    instance = part.instance
    if instance.n <= _FITS_CACHE:
        return part
    searched = instance
    if len(instance.edges) > _KEPT_EDGES:  # A copy takes its lists of neighbours with it.
        searched = instance._revalued(instance.cost, instance.weight, instance.resolution)
    vertices, rank = breadth_first(searched)
    ends = rank[instance.edges]
    edges = np.argsort(np.minimum(ends[:, 0], ends[:, 1]), kind="stable")
    queries = vertices if instance.queries == "vertex" else edges
    return Part(instance._part(ends.take(edges, axis=0), vertices, queries), part.queries[queries])
