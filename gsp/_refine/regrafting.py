"""Prune and regraft: move each cluster of a dendrogram to where it costs least."""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.dendrogram import dendrogram_of, edge_order, merge_pairs
from gsp._model.forest import ROUNDING
from gsp._model.instance import Instance
from gsp._refine.paths import Paths, add_path, new_paths
from gsp._refine.sweeps import WORK_PER_CALL, Swept
from gsp.kernels import helper, inline, kernel, new_random, random_unit


class _Clusters(NamedTuple):
    """The graph and its dendrogram. Nodes below n are the vertices."""

    indptr: np.ndarray
    indices: np.ndarray
    arc_cost: np.ndarray
    parent: np.ndarray
    sibling: np.ndarray
    child: np.ndarray  # One of the two; the other is its sibling.
    mass: np.ndarray
    size: np.ndarray
    cut: np.ndarray  # Cost of the edges between each node's two children.


class _Graft(NamedTuple):
    """Scratch arrays for moving one cluster."""

    paths: Paths  # Up from its neighbours: no other place can be better.
    members: np.ndarray  # Its nodes.
    is_member: np.ndarray
    pull: np.ndarray  # Cost of its edges into each node.
    toll: np.ndarray  # What the ancestors of each node would charge to let it in.


@inline
def _trace_paths(clusters: _Clusters, graft: _Graft, cluster: int) -> tuple[int, int]:
    """Find the paths and pulls for a pruned cluster; return the nodes on them, and the work."""
    n = len(clusters.indptr) - 1
    graft.members[0] = cluster
    size = 2 * clusters.size[cluster] - 1
    found = 1
    for index in range(size):
        node = graft.members[index]
        graft.is_member[node] = True
        if node >= n:
            graft.members[found] = clusters.child[node]
            graft.members[found + 1] = clusters.sibling[clusters.child[node]]
            found += 2
    count, work = add_path(graft.paths, 0, clusters.parent, clusters.sibling[cluster]), size
    for index in range(size):
        node = graft.members[index]
        if node < n:
            work += clusters.indptr[node + 1] - clusters.indptr[node]
            for arc in range(clusters.indptr[node], clusters.indptr[node + 1]):
                other = clusters.indices[arc]
                if not graft.is_member[other]:
                    graft.pull[other] += clusters.arc_cost[arc]
                    count = add_path(graft.paths, count, clusters.parent, other)
    for index in range(size):
        graft.is_member[graft.members[index]] = False
    for index in range(count - 1, 0, -1):
        node = graft.paths.nodes[index]
        graft.pull[clusters.parent[node]] += graft.pull[node]
    return count, work + count


@inline
def _replace(clusters: _Clusters, old: int, new: int) -> None:
    """Give one node the parent and the sibling of another."""
    parent = clusters.parent[new] = clusters.parent[old]
    if parent != NONE:
        other = clusters.sibling[new] = clusters.sibling[old]
        clusters.sibling[other] = clusters.child[parent] = new


@inline
def _adjust_ancestors(
    clusters: _Clusters, graft: _Graft, node: int, cluster: int, sign: int
) -> None:
    """Add the cluster's weight and edges to the ancestors of a node, or take them away."""
    while clusters.parent[node] != NONE:
        parent = clusters.parent[node]
        clusters.mass[parent] += sign * clusters.mass[cluster]
        clusters.size[parent] += sign * clusters.size[cluster]
        clusters.cut[parent] += sign * graft.pull[clusters.sibling[node]]
        node = parent


@inline
def _best_place(
    clusters: _Clusters, graft: _Graft, cluster: int, count: int, heat: float, random: np.ndarray
) -> int:
    """Return the best new sibling for a pruned cluster. Each place gets a random discount."""
    mass, pull, toll = clusters.mass[cluster], graft.pull, graft.toll
    toll[graft.paths.nodes[0]] = 0.0
    for index in range(1, count):
        node = graft.paths.nodes[index]
        parent = clusters.parent[node]
        across = pull[clusters.sibling[node]] * (clusters.mass[parent] + mass)
        toll[node] = toll[parent] + clusters.cut[parent] * mass + across
    best = clusters.sibling[cluster]
    stake = pull[best] * (clusters.mass[best] + mass)
    best_price, noise = (toll[best] + stake) * (1 - ROUNDING), heat * stake
    for index in range(count):
        node = graft.paths.nodes[index]
        price = toll[node] + pull[node] * (clusters.mass[node] + mass)
        if price - noise < best_price:
            offer = price - noise * random_unit(random)
            if offer < best_price:
                best, best_price = node, offer
    return best


@helper
def _regraft(
    clusters: _Clusters, graft: _Graft, cluster: int, heat: float, random: np.ndarray
) -> int:
    """Move one cluster, reusing its parent as the joint, and return the work done."""
    joint, old_place = clusters.parent[cluster], clusters.sibling[cluster]
    _replace(clusters, joint, old_place)
    count, work = _trace_paths(clusters, graft, cluster)
    _adjust_ancestors(clusters, graft, old_place, cluster, -1)
    place = _best_place(clusters, graft, cluster, count, heat, random)
    _adjust_ancestors(clusters, graft, place, cluster, 1)
    _replace(clusters, place, joint)
    clusters.parent[place], clusters.child[joint] = joint, cluster
    clusters.sibling[place], clusters.sibling[cluster] = cluster, place
    clusters.mass[joint] = clusters.mass[place] + clusters.mass[cluster]
    clusters.size[joint] = clusters.size[place] + clusters.size[cluster]
    clusters.cut[joint] = graft.pull[place]
    for index in range(count):
        graft.paths.is_on[graft.paths.nodes[index]] = False
        graft.pull[graft.paths.nodes[index]] = 0.0
    return work


@kernel
def _sweep(
    clusters: _Clusters, graft: _Graft, nodes: np.ndarray, heat: float, random: np.ndarray
) -> Swept:
    """Regraft the first of `nodes`, as many as one call's work allows."""
    visited = work = 0
    while visited < len(nodes) and work < WORK_PER_CALL:
        node = nodes[visited]
        visited += 1
        if clusters.parent[node] == NONE:
            continue
        # Moving only the smaller halves scans each edge O(log n) times a sweep, at any depth.
        if clusters.size[node] <= clusters.size[clusters.sibling[node]]:
            work += _regraft(clusters, graft, node, heat, random)
    return Swept(visited, work)


@kernel
def _list_merges(
    clusters: _Clusters, top_down: np.ndarray, vertex_in: np.ndarray, pairs: np.ndarray
) -> None:
    """Write a vertex from each half of every merge, bottom-up. `top_down` starts with the roots."""
    n = len(clusters.indptr) - 1
    found = n - len(pairs)  # One root for each component.
    for index in range(len(top_down)):
        if top_down[index] >= n:
            top_down[found] = clusters.child[top_down[index]]
            top_down[found + 1] = clusters.sibling[top_down[found]]
            found += 2
    merges = 0
    for index in range(len(top_down) - 1, -1, -1):
        node = top_down[index]
        if node >= n:
            pairs[merges, 0] = vertex_in[node] = vertex_in[clusters.child[node]]
            pairs[merges, 1] = vertex_in[clusters.sibling[clusters.child[node]]]
            merges += 1


@kernel
def _mark_ancestors(parent: np.ndarray, is_marked: np.ndarray) -> None:
    for start in range(len(parent)):
        node = start
        while is_marked[node] and parent[node] != NONE and not is_marked[parent[node]]:
            node = parent[node]
            is_marked[node] = True


class Regrafting:
    """An edge-query tree under improvement."""

    effort = 7000

    def __init__(self, instance: Instance, order: np.ndarray, seed: int) -> None:
        dendrogram = dendrogram_of(instance, order)
        n, nodes = instance.n, len(dendrogram.mass)
        parent, sibling, child = np.full((3, nodes), NONE)
        parent[dendrogram.children] = np.arange(n, nodes)[:, None]
        sibling[dendrogram.children] = dendrogram.children[:, ::-1]
        child[n:] = dendrogram.children[:, 0]
        self._instance = instance
        self._clusters = _Clusters(
            instance.indptr,
            instance.indices,
            instance.cost[instance.edge_ids],
            parent,
            sibling,
            child,
            dendrogram.mass,
            dendrogram.size,
            np.bincount(n + dendrogram.edge_merge, instance.cost, nodes),
        )
        self._graft = _Graft(
            new_paths(nodes),
            np.empty(nodes, np.int64),
            np.zeros(nodes, bool),
            *np.zeros((2, nodes)),
        )
        self._random = new_random(seed)

    def movers(self, near: np.ndarray) -> np.ndarray:
        """Return the clusters that hold a vertex of a mask, from the bottom up."""
        holds = np.concatenate([near, np.zeros(len(self._clusters.parent) - len(near), bool)])
        _mark_ancestors(self._clusters.parent, holds)
        return np.flatnonzero(holds)

    def sweep(self, movers: np.ndarray, heat: float) -> Swept:
        """Visit the first of `movers`, as many as one call's work allows."""
        return _sweep(self._clusters, self._graft, movers, heat, self._random)

    def order(self) -> np.ndarray:
        """Return the queries of the current tree."""
        nodes = len(self._clusters.parent)
        top_down = np.resize(np.flatnonzero(self._clusters.parent == NONE), nodes)
        pairs = np.empty((nodes - self._instance.n, 2), np.int64)
        _list_merges(self._clusters, top_down, np.arange(nodes), pairs)
        return edge_order(merge_pairs(self._instance, pairs))
