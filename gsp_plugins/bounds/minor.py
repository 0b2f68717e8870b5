"""A smaller graph for one level, in which separators cost no more.

A connected set becomes one vertex, with its total weight and the least cost of a query in it. The
vertices that a separator touches then cost no more than it does, and still separate. That holds
for any connected sets. Light dead ends and light stretches of chains lose little.
"""

import math
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from gsp.kernels import helper, kernel
from gsp_plugins.common.paths import NONE, Graph

_WORTH_A_PASS = 0.95  # Another pass follows one that left at most this share of the vertices.


class Minor(NamedTuple):
    """A graph with the cost of each vertex, which is infinite if it may not be queried."""

    graph: Graph
    cost: np.ndarray


class _Sets(NamedTuple):
    """Connected sets in the making. Weight and cost are up to date at a set's leader."""

    leader: np.ndarray
    weight: np.ndarray
    cost: np.ndarray
    degree: np.ndarray  # Among the vertices that are not peeled off; NONE for those that are.
    parent: np.ndarray  # Of a peeled vertex.
    hanging: np.ndarray  # The weight that was peeled off each vertex.
    order: np.ndarray


@helper
def _peel(graph: Graph, sets: _Sets, limit: float) -> int:
    """List in `order` the vertices of dead ends up to a weight, leaves first; return how many."""
    count = 0
    for start in range(len(sets.leader)):
        vertex = start
        while sets.degree[vertex] == 1 and graph.weight[vertex] + sets.hanging[vertex] <= limit:
            arc = graph.indptr[vertex]
            while sets.degree[graph.indices[arc]] == NONE:
                arc += 1
            parent = sets.parent[vertex] = graph.indices[arc]
            sets.degree[vertex], sets.order[count] = NONE, vertex
            sets.degree[parent] -= 1
            sets.hanging[parent] += graph.weight[vertex] + sets.hanging[vertex]
            count += 1
            vertex = parent
    return count


@helper
def _join(sets: _Sets, vertex: int, leader: int) -> None:
    sets.leader[vertex] = leader
    sets.weight[leader] += sets.weight[vertex]
    sets.cost[leader] = min(sets.cost[leader], sets.cost[vertex])


@helper
def _follow_chain(graph: Graph, sets: _Sets, leader: int, vertex: int, limit: float) -> None:
    """Let `leader` take over its neighbour `vertex` and the chain beyond, up to a weight."""
    while vertex != NONE and 0 <= sets.degree[vertex] <= 2 and sets.leader[vertex] == NONE:
        if sets.weight[leader] + sets.weight[vertex] > limit:
            return
        _join(sets, vertex, leader)
        onward = NONE
        for arc in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
            other = graph.indices[arc]
            if sets.degree[other] != NONE and sets.leader[other] == NONE:
                onward = other
        vertex = onward


@helper
def _join_junction(graph: Graph, sets: _Sets, vertex: int, limit: float) -> bool:
    """Give a vertex of a chain to a neighbour that cuts the chain as cheaply, if there is one."""
    for arc in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
        other = graph.indices[arc]
        fits = sets.weight[other] + sets.weight[vertex] <= limit
        if fits and sets.degree[other] > 2 and sets.cost[other] <= sets.cost[vertex] < math.inf:
            _join(sets, vertex, other)
            return True
    return False


@kernel
def _gather(graph: Graph, sets: _Sets, limit: float) -> None:
    """Give every vertex a leader."""
    peeled = _peel(graph, sets, limit)
    for vertex in range(len(sets.leader)):
        if sets.degree[vertex] != NONE and sets.leader[vertex] == NONE:
            sets.leader[vertex] = vertex
            if sets.degree[vertex] <= 2 and not _join_junction(graph, sets, vertex, limit):
                for arc in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
                    _follow_chain(graph, sets, vertex, graph.indices[arc], limit)
    for position in range(peeled):
        vertex = sets.order[position]
        parent = sets.parent[vertex]
        if sets.degree[parent] == NONE:
            _join(sets, vertex, parent)
        elif sets.cost[vertex] >= sets.cost[sets.leader[parent]]:
            _join(sets, vertex, sets.leader[parent])
        else:  # Its cheap query would cut the paths through its parent.
            sets.leader[vertex] = vertex
    for position in range(peeled - 1, -1, -1):
        vertex = sets.order[position]
        sets.leader[vertex] = sets.leader[sets.leader[vertex]]


def _matrix(graph: Graph) -> sp.csr_array:
    arrays = np.ones(len(graph.indices), bool), graph.indices, graph.indptr
    return sp.csr_array(arrays, shape=(len(graph.weight),) * 2)


def _graph(matrix: sp.csr_array, weight: np.ndarray) -> Graph:
    return Graph(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), weight)


def restricted(whole: Minor, is_kept: np.ndarray) -> Minor:
    """Return the part on some vertices."""
    matrix = _matrix(whole.graph)
    if not is_kept.all():
        matrix = matrix[is_kept][:, is_kept]
    return Minor(_graph(matrix, whole.graph.weight[is_kept]), whole.cost[is_kept])


def heavy_components(whole: Minor, capacity: float) -> Minor:
    """Return the components that outweigh `capacity`. The others need no separator."""
    component = connected_components(_matrix(whole.graph), directed=False)[1]
    is_heavy = (np.bincount(component, whole.graph.weight) > capacity)[component]
    return whole if is_heavy.all() else restricted(whole, is_heavy)


def _contracted_once(whole: Minor, limit: float) -> Minor:
    graph, n = whole.graph, len(whole.cost)
    leader, parent, order = np.full((3, n), NONE)
    values = graph.weight.copy(), whole.cost.copy(), np.diff(graph.indptr)
    sets = _Sets(leader, *values, parent, np.zeros(n), order)
    _gather(graph, sets, limit)
    is_leader = leader == np.arange(n)
    if is_leader.all():
        return whole
    name, count = (is_leader.cumsum() - 1)[leader], int(is_leader.sum())
    tails, heads = name.repeat(np.diff(graph.indptr)), name[graph.indices]
    ends = tails[tails != heads], heads[tails != heads]
    matrix = sp.csr_array((np.ones(len(ends[0]), bool), ends), shape=(count, count))
    return Minor(_graph(matrix, sets.weight[is_leader]), sets.cost[is_leader])


def contracted(whole: Minor, limit: float) -> Minor:
    """Return a minor whose dead ends and stretches of chains weigh up to `limit`."""
    while True:  # Contracting a loop leaves a new dead end, and a detour a new chain.
        smaller = _contracted_once(whole, limit)
        if len(smaller.cost) >= _WORTH_A_PASS * len(whole.cost):
            return smaller
        whole = smaller
