"""The hierarchy of communities in a graph of similarities."""

from typing import Any, NamedTuple

import numpy as np

import gsp
from gsp_adapters._clustering.graphs import Similarities, uses_degrees
from gsp_adapters._clustering.mending import mended
from gsp_adapters._clustering.modularity import most_modular_count


class Communities(NamedTuple):
    """The tree that `gsp.solve` found, and the hierarchy that was made of it."""

    tree: gsp.DecisionTree
    merges: gsp.Merges
    heights: np.ndarray
    best_count: int  # Of clusters, by modularity.


def find_communities(
    host: Any,
    graph: Similarities | None,
    vertex_weight: Any,
    counts: np.ndarray | None = None,
    **options: Any,
) -> Communities:
    """Solve the host's own graph, of which `graph` is the simple form, or None if it has none.

    Vertices that do not weigh their degree weigh their `counts`, by default 1.
    """
    by_degree = uses_degrees(vertex_weight)
    weight = graph.degrees() if by_degree and graph is not None else counts
    tree = gsp.solve(host, weight=weight, queries="edge", **options)
    if graph is None:
        raise ValueError("the weights of the edges must be one finite number >= 0 for each")
    linkage = tree.to_linkage(split_by="separation")
    if by_degree and graph.strengths.any():
        linkage = mended(graph, linkage)
    merges = graph.merges(linkage[:, :2])
    return Communities(tree, merges, linkage[:, 2].copy(), most_modular_count(merges, graph))
