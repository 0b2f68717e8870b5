"""The hierarchy of samples: copies join first, then neighbours, and components last."""

from typing import Any, NamedTuple

import numpy as np

import gsp
from gsp_adapters._clustering.graphs import Similarities, components
from gsp_adapters._clustering.linkages import pairs_within
from gsp_adapters._points.counting import natural_count
from gsp_adapters._points.joining import nearest_joins
from gsp_adapters._points.space import Space

_COPY_HEIGHT = 1e-3  # As a share of the lowest other merge.
_COPY_STRENGTH = 1e3  # Times the degree of the first copy.
_TIE_STEP = 1e-9
_WIDEST = 1e30  # Ratio of two distances between components.


class Samples(NamedTuple):
    """The distinct samples as a graph."""

    space: Space
    graph: Similarities
    weight: np.ndarray  # Of one copy of each.
    vertex: np.ndarray  # For every sample, copies too. Vertices are numbered by their first copy.


class Clustering(NamedTuple):
    """The tree that `gsp.solve` found, and the hierarchy that was made of it."""

    tree: gsp.DecisionTree
    merges: gsp.Merges
    heights: np.ndarray
    best_count: int
    components: int


def _join_heights(lengths: np.ndarray, top: float) -> np.ndarray:
    """Start one above `top`, and rise by one whenever the distance doubles."""
    bits = np.log2(lengths.clip(1 / _WIDEST, _WIDEST))
    return top + 1 + bits - bits[:1] + _TIE_STEP * np.arange(len(lengths))


def _tree_of_copies(
    samples: Samples, graph: Similarities, tree: gsp.DecisionTree, copies: np.ndarray
) -> gsp.DecisionTree:
    """Return the tree of the distinct samples as one of all, with copies tied to the first."""
    n, first = len(samples.vertex), np.unique(samples.vertex, return_index=True)[1]
    ties = _COPY_STRENGTH * (1 + graph.degrees()[samples.vertex[copies[:, 0]]])
    edges, strengths = (
        np.concatenate([first[graph.edges], copies]),
        np.append(graph.strengths, ties),
    )
    pairs = pairs_within(tree.to_linkage()[:, :2], np.zeros(graph.n, np.int64))[0]
    merges = gsp.Merges(np.concatenate([copies, first[pairs]]), np.ones(n)).children
    matrix = Similarities(n, edges, strengths).matrix()
    return gsp.from_linkage(matrix, merges, weight=samples.weight[samples.vertex])


def cluster_samples(samples: Samples, **options: Any) -> Clustering:
    """Return the hierarchy of all samples. `options` go to `gsp.solve`."""
    n, graph = len(samples.vertex), samples.graph
    _, first, count = np.unique(samples.vertex, return_index=True, return_counts=True)
    graph = graph._replace(strengths=graph.strengths * np.sqrt(count[graph.edges].prod(axis=1)))
    tree = gsp.solve(graph.matrix(), weight=samples.weight * count, queries="edge", **options)
    ranked, component = tree.to_linkage(split_by="separation"), components(graph.n, graph.edges)
    inner, rows = pairs_within(ranked[:, :2], component)
    joins, lengths = nearest_joins(samples.space, component, count)
    heights = np.append(ranked[rows, 2], _join_heights(lengths, ranked[rows, 2].max(initial=0)))
    pairs = np.concatenate([inner, joins])
    best_count = natural_count(graph, pairs, heights)
    later = np.flatnonzero(first[samples.vertex] != np.arange(n))
    copies = np.column_stack([first[samples.vertex[later]], later])
    if len(copies):
        tree = _tree_of_copies(samples, graph, tree, copies)
        lowest = _COPY_HEIGHT * heights.min(initial=1)
        heights = np.append(np.linspace(0, lowest, len(copies) + 1)[1:], heights)
    merges = gsp.Merges(np.concatenate([copies, first[pairs]]), np.ones(n))
    return Clustering(tree, merges, heights, best_count, len(joins) + 1)
