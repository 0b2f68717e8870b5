"""The hierarchy of weighted samples whose similarities are given."""

from typing import Any

import numpy as np
import scipy.sparse as sp

import gsp
from gsp_adapters._clustering.communities import find_communities
from gsp_adapters._clustering.graphs import components, from_matrix, uses_degrees
from gsp_adapters._clustering.linkages import pairs_within
from gsp_adapters._points.copies import Copies
from gsp_adapters._points.hierarchy import Clustering

_MOST_ENTRIES = 10_000_000  # In a matrix whose rows are repeated.


def _repeats(matrix: Any, weight: np.ndarray) -> np.ndarray:
    """Return how often to write out each row: by its weight, if all are whole and affordable."""
    entries = weight @ ((matrix != 0) @ weight) + weight.sum()
    is_literal = entries <= _MOST_ENTRIES and not (weight % 1).any()
    return weight.astype(np.int64) if is_literal else np.ones(len(weight), np.int64)


def _among(children: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the hierarchy of the `chosen` leaves as pairs of their places, and the merges used."""
    places = np.full(len(children) + 1, -1)
    places[chosen] = np.arange(len(chosen))
    member = places.tolist()
    for left, right in children.astype(np.int64).tolist():
        member.append(max(member[left], member[right]))
    pairs = np.array(member)[children.astype(np.int64)]
    used = np.flatnonzero((pairs >= 0).all(axis=1))
    return pairs[used], used


def cluster_graph(
    matrix: Any, weight: np.ndarray, vertex_weight: str, **options: Any
) -> Clustering:
    """Return the hierarchy of a symmetric matrix whose rows have positive weights."""
    graph = from_matrix(matrix)
    parts = int(components(graph.n, graph.edges).max()) + 1
    if (weight == 1).all():
        return Clustering(*find_communities(matrix, graph, vertex_weight, **options), parts)
    repeats = _repeats(matrix, weight)
    rows, first = np.arange(graph.n).repeat(repeats), repeats.cumsum() - repeats
    share = (weight / repeats)[rows]
    whole = sp.csr_array(matrix[rows][:, rows] * share * share[:, None])
    whole = whole.maximum(whole.T)  # The products are rounded in different orders.
    found = find_communities(whole, from_matrix(whole), vertex_weight, share, **options)
    pairs, used = _among(found.merges.children, first)
    solved = gsp.Merges(_among(found.tree.to_linkage()[:, :2], first)[0], weight).children
    graph = graph._replace(strengths=graph.strengths * weight[graph.edges].prod(axis=1))
    mass = graph.degrees() if uses_degrees(vertex_weight) else weight
    tree = gsp.from_linkage(graph.matrix(), solved, weight=mass)
    best_count = len(np.unique(found.merges.labels(found.best_count)[first]))
    return Clustering(tree, gsp.Merges(pairs, weight), found.heights[used], best_count, parts)


def with_weightless(found: Clustering, matrix: Any, copies: Copies, by_degree: bool) -> Clustering:
    """Return the hierarchy of a matrix with the rows of weight 0 that were left out of it."""
    graph, counts = from_matrix(matrix), copies.counts()
    graph = graph._replace(strengths=graph.strengths * counts[graph.edges].prod(axis=1))
    solved, pairs = (
        pairs_within(children, np.zeros(graph.n, np.int64))[0]
        for children in (found.tree.to_linkage()[:, :2], found.merges.children)
    )
    tree = copies.tree(graph, solved, graph.degrees() / counts if by_degree else np.ones(graph.n))
    merges, heights = copies.hierarchy(pairs, found.heights)
    return found._replace(tree=tree, merges=merges, heights=heights)
