"""Moving single vertices that a cheap tree has put in the wrong community.

A move is a pair (vertex, host): the vertex leaves its place and joins its neighbour, the host,
at the bottom of the hierarchy. Everything else stays as it was.
"""

import numpy as np

import gsp
from gsp_adapters._clustering.graphs import Similarities
from gsp_adapters._clustering.linkages import pairs_within
from gsp_adapters._clustering.modularity import most_modular_count, moved_labels

_FAR_STRONGER = 3
_MOST_RETURNS = 3  # Rounds. Vertices that were carried off together come back one after another.


def _arcs(graph: Similarities) -> tuple[np.ndarray, np.ndarray]:
    """Return both arcs of every edge, the strongest first, and the edge of each."""
    edge = np.argsort(-graph.strengths, kind="stable").repeat(2)
    arcs = graph.edges[edge]
    arcs[1::2] = arcs[1::2, ::-1]
    return arcs, edge


def _strongest(arcs: np.ndarray) -> np.ndarray:
    """Return each vertex's first arc."""
    return arcs[np.unique(arcs[:, 0], return_index=True)[1]]


def _torn_at(
    graph: Similarities, vertex: np.ndarray, merge: np.ndarray, tie: np.ndarray
) -> np.ndarray:
    """Return the highest merge that parts each vertex from nearly all of its ties, or -1."""
    keys, group = np.unique(vertex * graph.n + merge, return_inverse=True)
    vertex, merge = np.divmod(keys, graph.n)
    lost = np.bincount(group, tie) / np.maximum(graph.degrees()[vertex], np.finfo(float).tiny)
    before, first = lost.cumsum() - lost, np.searchsorted(vertex, vertex)
    is_torn = (lost > _FAR_STRONGER * (before - before[first])) & (merge > merge[first])
    torn_at = np.full(graph.n, -1)
    np.maximum.at(torn_at, vertex[is_torn], merge[is_torn])
    return torn_at


def _returns(graph: Similarities, linkage: np.ndarray) -> np.ndarray:
    """Return the moves of vertices that a light group has carried off from a dense one.

    That is cheap under Dasgupta's cost, since a dense group must come apart at some point anyway.
    """
    arcs, edge = _arcs(graph)
    vertex, other, merge = *arcs.T, graph.merges(linkage[:, :2]).joining(graph.edges)[edge]
    torn_at = _torn_at(graph, vertex, merge, graph.strengths[edge])
    # Where a dense group is merely split, a vertex's companions are all torn away with it.
    is_carried = np.zeros(graph.n, bool)
    is_carried[vertex[(merge < torn_at[vertex]) & (torn_at[other] != torn_at[vertex])]] = True
    return _strongest(arcs[is_carried[vertex] & ~is_carried[other] & (merge == torn_at[vertex])])


def _better_communities(graph: Similarities, linkage: np.ndarray) -> np.ndarray:
    """Return moves that raise the modularity of the best cut.

    A split at the top sends a vertex to the half that holds most of its ties, which need not be
    the half with the community that does.
    """
    merges = graph.merges(linkage[:, :2])
    before = merges.labels(most_modular_count(merges, graph))
    after, arcs = moved_labels(graph, before), _arcs(graph)[0]
    stays = before == after
    vertex, host = arcs.T
    return _strongest(arcs[~stays[vertex] & stays[host] & (after[vertex] == after[host])])


def _after(graph: Similarities, linkage: np.ndarray, moves: np.ndarray) -> np.ndarray:
    group = np.full(graph.n, -1)
    group[moves[:, 0]] = moves[:, 0]
    kept = pairs_within(linkage[:, :2], group)[0]
    merges = graph.merges(np.concatenate([moves, kept])).children
    tree = gsp.from_linkage(graph.matrix(), merges, weight=graph.degrees())
    return tree.to_linkage(split_by="separation")


def mended(graph: Similarities, linkage: np.ndarray) -> np.ndarray:
    """Return the hierarchy, ranked by separation, after all moves."""
    for _ in range(_MOST_RETURNS):
        if not len(moves := _returns(graph, linkage)):
            break
        linkage = _after(graph, linkage, moves)
    moves = _better_communities(graph, linkage)
    return _after(graph, linkage, moves) if len(moves) else linkage
