"""The binary forest of clusters that an order of edge queries fixes."""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE, frozen, group_by
from gsp._model.instance import Instance
from gsp.kernels import inline, kernel


class Dendrogram(NamedTuple):
    """Nodes below n are vertices; merge i makes node n + i out of two earlier nodes."""

    children: np.ndarray  # Shape (merges, 2).
    mass: np.ndarray  # Weight of each node.
    size: np.ndarray  # Vertices in each node.
    edge_merge: np.ndarray  # The merge that first joins each edge's ends.


class _DatedSets(NamedTuple):
    """Union by size without path compression, so the date of every link survives."""

    leader: np.ndarray
    linked_at: np.ndarray
    node: np.ndarray  # Of each leader in the dendrogram.


@inline
def _leader(sets: _DatedSets, vertex: int) -> int:
    while sets.leader[vertex] != vertex:
        vertex = sets.leader[vertex]
    return vertex


@inline
def _joined_at(sets: _DatedSets, first: int, second: int) -> int:
    """Return the merge that joined two vertices. Dates rise towards the leader."""
    merge = NONE
    while first != second:
        if sets.linked_at[first] > sets.linked_at[second]:
            first, second = second, first
        merge = sets.linked_at[first]
        first = sets.leader[first]
    return merge


@kernel
def _merge_pairs(pairs: np.ndarray, edges: np.ndarray, sets: _DatedSets, out: Dendrogram) -> int:
    """Fill `out`, whose leaves are set, and return the number of merges."""
    n = len(sets.leader)
    merges = 0
    for pair in range(len(pairs)):
        large, small = _leader(sets, pairs[pair, 0]), _leader(sets, pairs[pair, 1])
        if large == small:
            continue
        if out.size[sets.node[large]] < out.size[sets.node[small]]:
            large, small = small, large
        left, right = sets.node[large], sets.node[small]
        out.children[merges, 0] = left
        out.children[merges, 1] = right
        out.mass[n + merges] = out.mass[left] + out.mass[right]
        out.size[n + merges] = out.size[left] + out.size[right]
        sets.leader[small] = large
        sets.linked_at[small] = merges
        sets.node[large] = n + merges
        merges += 1
    for edge in range(len(edges)):
        out.edge_merge[edge] = _joined_at(sets, edges[edge, 0], edges[edge, 1])
    return merges


def merge_pairs(instance: Instance, pairs: np.ndarray) -> Dendrogram:
    """Join the clusters of each pair of vertices in turn. They must end up joining every edge."""
    n = instance.n
    out = Dendrogram(
        np.empty((n, 2), np.int64),
        np.concatenate([instance.weight, instance.weight]),
        np.ones(2 * n, np.int64),
        np.empty(len(instance.edges), np.int64),
    )
    sets = _DatedSets(np.arange(n), np.full(n, n), np.arange(n))
    merges = _merge_pairs(frozen(pairs, np.int64), instance.edges, sets, out)
    nodes = n + merges
    return Dendrogram(out.children[:merges], out.mass[:nodes], out.size[:nodes], out.edge_merge)


def dendrogram_of(instance: Instance, order: np.ndarray) -> Dendrogram:
    """Return the dendrogram of an order of all edge queries. Its clusters are connected."""
    return merge_pairs(instance, instance.edges.take(order[::-1], axis=0))


def edge_order(dendrogram: Dendrogram) -> np.ndarray:
    """Return the edges top-down, with those between the two halves of a cluster side by side.

    No edge is then asked in a heavier cluster than the smallest that holds both its ends, so
    the order costs at most the dendrogram's Dasgupta cost, and exactly that if its clusters
    are connected.
    """
    merges = len(dendrogram.children)
    return group_by(merges - 1 - dendrogram.edge_merge, merges)[1]
