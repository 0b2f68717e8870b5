"""Modularity: the best cut of a hierarchy, and moves of single vertices that raise it."""

from typing import NamedTuple

import numpy as np

import gsp
from gsp.kernels import inline, kernel
from gsp_adapters._clustering.graphs import Similarities

_MOST_SWEEPS = 10
_LEAST_GAIN = 1e-9  # Of a vertex's degree. Less may be rounding, and would let moves go in circles.


def most_modular_count(merges: gsp.Merges, graph: Similarities) -> int:
    """Return the number of clusters of greatest modularity, the largest of equals.

    In `merges`, vertices weigh their degree.
    """
    n, total = graph.n, graph.strengths.sum()
    if total == 0:
        return n
    share = merges.mass / (2 * total)
    inside = graph.cuts(merges) / total
    gain = inside - 2 * share[merges.children].prod(axis=1)
    return n - int(np.append(0, gain.cumsum()).argmax())


class _Partition(NamedTuple):
    """Clusters of a graph in CSR form, whose strengths add up to 1."""

    indptr: np.ndarray
    indices: np.ndarray
    strength: np.ndarray
    degree: np.ndarray
    label: np.ndarray
    volume: np.ndarray  # The total degree of each cluster.
    tie: np.ndarray  # From one vertex to each cluster; all 0 between visits.


@inline
def _best_cluster(state: _Partition, vertex: int) -> int:
    """Return where a vertex that was taken out of its cluster adds most to the modularity.

    It never moves to weaker ties, though modularity alone would shave a large clique that way.
    """
    begin, end, degree = state.indptr[vertex], state.indptr[vertex + 1], state.degree[vertex]
    for arc in range(begin, end):
        state.tie[state.label[state.indices[arc]]] += state.strength[arc]
    best = state.label[vertex]
    own_tie = state.tie[best]
    best_gain = own_tie - degree * (state.volume[best] - _LEAST_GAIN)
    for arc in range(begin, end):
        cluster = state.label[state.indices[arc]]
        gain = state.tie[cluster] - degree * state.volume[cluster]
        if gain > best_gain and state.tie[cluster] >= own_tie:
            best, best_gain = cluster, gain
    for arc in range(begin, end):
        state.tie[state.label[state.indices[arc]]] = 0.0
    return best


@kernel
def _sweep(state: _Partition) -> int:
    moves = 0
    for vertex in range(len(state.label)):
        state.volume[state.label[vertex]] -= state.degree[vertex]
        cluster = _best_cluster(state, vertex)
        state.volume[cluster] += state.degree[vertex]
        if cluster != state.label[vertex]:
            state.label[vertex] = cluster
            moves += 1
    return moves


def moved_labels(graph: Similarities, labels: np.ndarray) -> np.ndarray:
    """Return the clusters after vertices have moved, one at a time, to where they fit best."""
    matrix, total = graph.matrix(), 2 * graph.strengths.sum()
    degree = graph.degrees() / total
    volume = np.bincount(labels, degree)
    arrays = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data / total
    state = _Partition(*arrays, degree, labels.copy(), volume, np.zeros(len(volume)))
    for _ in range(_MOST_SWEEPS):
        if not _sweep(state):
            break
    return state.label
