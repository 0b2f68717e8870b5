"""The hierarchy of samples: copies join first, then neighbours, and components last."""

from typing import Any, NamedTuple

import numpy as np

import gsp
from gsp_adapters._clustering.graphs import Similarities, components
from gsp_adapters._clustering.linkages import pairs_within
from gsp_adapters._points.copies import Copies
from gsp_adapters._points.counting import natural_count
from gsp_adapters._points.joining import nearest_joins
from gsp_adapters._points.space import Space

_TIE_STEP = 1e-9
_WIDEST = 1e30  # Ratio of two distances between components.


class Samples(NamedTuple):
    """The distinct samples as a graph."""

    space: Space
    graph: Similarities
    weight: np.ndarray  # Of one copy of each.
    copies: Copies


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


def cluster_samples(samples: Samples, **options: Any) -> Clustering:
    """Return the hierarchy of all samples. `options` go to `gsp.solve`."""
    graph, count = samples.graph, samples.copies.counts()
    graph = graph._replace(strengths=graph.strengths * np.sqrt(count[graph.edges].prod(axis=1)))
    tree = gsp.solve(graph.matrix(), weight=samples.weight * count, queries="edge", **options)
    ranked, component = tree.to_linkage(split_by="separation"), components(graph.n, graph.edges)
    inner, rows = pairs_within(ranked[:, :2], component)
    joins, lengths = nearest_joins(samples.space, component, count)
    heights = np.append(ranked[rows, 2], _join_heights(lengths, ranked[rows, 2].max(initial=0)))
    pairs = np.concatenate([inner, joins])
    best_count = natural_count(graph, pairs, heights)
    solved = pairs_within(tree.to_linkage()[:, :2], np.zeros(graph.n, np.int64))[0]
    tree = samples.copies.tree(graph, solved, samples.weight)
    merges, heights = samples.copies.hierarchy(pairs, heights)
    return Clustering(tree, merges, heights, best_count, len(joins) + 1)
