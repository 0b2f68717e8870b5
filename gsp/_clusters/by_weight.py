"""The hierarchy in which the heaviest cluster splits first."""

import heapq

import numpy as np

from gsp._clusters.hierarchy import Hierarchy
from gsp._model.dendrogram import Dendrogram, dendrogram_of
from gsp._model.instance import Instance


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


def by_weight(instance: Instance, order: np.ndarray) -> Hierarchy:
    """Return the hierarchy of an order of edge queries. Components are joined last."""
    n, dendrogram = instance.n, dendrogram_of(instance, order)
    # A cluster is no lighter and is larger than its halves, so it comes after them.
    rising = np.lexsort((dendrogram.size[n:], dendrogram.mass[n:]))
    name = np.concatenate([np.arange(n), n + np.argsort(rising)])
    joins = np.array(_join_components(dendrogram, name)).reshape(-1, 4)
    children = np.concatenate([name[dendrogram.children[rising]], joins[:, :2].astype(np.int64)])
    inner = dendrogram.mass[n + rising]
    return Hierarchy(
        n,
        np.sort(children, axis=1),
        np.concatenate([inner, joins[:, 2]]),
        np.concatenate([dendrogram.size[n + rising], joins[:, 3].astype(np.int64)]),
        np.concatenate([inner, joins[:, 2] + inner.max(initial=0)]),
        np.arange(len(children)) >= len(rising),
    )
