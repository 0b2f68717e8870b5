"""The hierarchy of samples: copies join first, then neighbours, and components last."""

from typing import Any, NamedTuple

import numpy as np

import gsp
from gsp_adapters._clustering.graphs import Similarities, components
from gsp_adapters._clustering.linkages import pairs_within
from gsp_adapters._points.copies import Copies
from gsp_adapters._points.counting import natural_count
from gsp_adapters._points.joining import nearest_joins
from gsp_adapters._points.similarity import Links
from gsp_adapters._points.space import Space
from gsp_adapters._points.touching import modular_top, touching_count

_TIE_STEP = 1e-9
_WIDEST = 1e30  # Ratio of two distances between components.


class Samples(NamedTuple):
    """The distinct samples as a graph."""

    space: Space
    links: Links
    weight: np.ndarray  # Of one copy of each.
    copies: Copies


class Clustering(NamedTuple):
    """The tree that `gsp.solve` found, and the hierarchy that was made of it."""

    tree: gsp.DecisionTree
    merges: gsp.Merges
    heights: np.ndarray
    best_count: int
    components: int


def _with_joins(heights: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Let components join from one above the heights, and one higher when the distance doubles."""
    bits = np.log2(lengths.clip(1 / _WIDEST, _WIDEST))
    rise = 1 + bits - bits[:1] + _TIE_STEP * np.arange(len(lengths))
    return np.append(heights, heights.max(initial=0) + rise)


def _with_top(
    graph: Similarities, weight: np.ndarray, pairs: np.ndarray, heights: np.ndarray, top: slice
) -> np.ndarray:
    """Return the heights up to some new merges, which get that of their separation, kept rising."""
    merges, below = gsp.Merges(pairs, weight), heights[: top.start]
    cut = graph.cuts(merges)[top]
    shares, total = merges.mass[merges.children[top]] / weight.sum(), graph.strengths.sum()
    separation = 2 * shares.prod(axis=1) * total / cut.clip(total / _WIDEST) - shares.sum(axis=1)
    own = np.minimum.accumulate(np.log2(1 + separation.clip(0))[::-1])[::-1]
    return np.append(below, own.clip(below.max(initial=0)) + _TIE_STEP * np.arange(1, len(own) + 1))


def cluster_samples(samples: Samples, **options: Any) -> Clustering:
    """Return the hierarchy of all samples. `options` go to `gsp.solve`."""
    graph, count = samples.links.graph, samples.copies.counts()
    repeats, weight = np.sqrt(count[graph.edges].prod(axis=1)), samples.weight * count
    plain = graph._replace(strengths=samples.links.plain_strengths() * repeats)
    graph = graph._replace(strengths=graph.strengths * repeats)
    tree = gsp.solve(graph.matrix(), weight=weight, queries="edge", **options)
    ranked, component = tree.to_linkage(split_by="separation"), components(graph.n, graph.edges)
    inner, rows = pairs_within(ranked[:, :2], component)
    joins, lengths = nearest_joins(samples.space, component, count)
    pairs, heights = np.concatenate([inner, joins]), _with_joins(ranked[rows, 2], lengths)
    best_count = natural_count(graph, pairs, heights)
    if not samples.links.has_shapes and (
        touching := touching_count(graph, plain, pairs, best_count)
    ):
        best_count, top = touching, slice(graph.n - touching, len(inner))
        pairs[top] = modular_top(plain, graph.merges(pairs).labels(touching))
        heights = _with_joins(_with_top(graph, weight, pairs, heights, top), lengths)
    solved = pairs_within(tree.to_linkage()[:, :2], np.zeros(graph.n, np.int64))[0]
    tree = samples.copies.tree(graph, solved, samples.weight)
    merges, heights = samples.copies.hierarchy(pairs, heights)
    return Clustering(tree, merges, heights, best_count, len(joins) + 1)
