"""gsp as igraph functions. Importing this patches nothing; `register` does."""

from typing import Any

import igraph as ig
import numpy as np

import gsp
from gsp_adapters._clustering.communities import find_communities
from gsp_adapters._clustering.graphs import from_records

__all__ = ["community_gsp", "register", "search_tree"]


def search_tree(g: Any, costs: Any = None, weights: Any = None, **options: Any) -> Any:
    """Return the cheapest decision tree found for searching a graph.

    Parameters
    ----------
    g : igraph.Graph
    costs, weights : str or sequence, optional
        Each query's cost and each vertex's weight, or the attributes that hold them.
    **options
        Passed to `gsp.solve`.

    Returns
    -------
    igraph.Graph
        An arc leads from each query to each that can follow it. With vertex queries it has the
        vertices of `g`, and their names. The graph attributes are ``cost``, ``expected_cost``
        and ``guarantee``.

    Examples
    --------
    >>> tree = search_tree(ig.Graph.Ring(3, circular=False))
    >>> sorted(tree.get_edgelist()), tree["cost"]
    ([(1, 0), (1, 2)], 5)
    """
    tree = gsp.solve(g, **{"cost": costs, "weight": weights, **options})
    result = tree.to_igraph()
    for name in ("cost", "expected_cost", "guarantee"):
        result[name] = getattr(tree, name)
    if tree.queries == "vertex" and g.is_named():
        result.vs["name"] = g.vs[result.vs["query"]]["name"] if result.vcount() else []
    return result


def community_gsp(
    g: Any, weights: Any = None, *, vertex_weight: str = "degree", **options: Any
) -> Any:
    """Return a hierarchy of communities, in the shape of ``community_fastgreedy``.

    Parameters
    ----------
    g : igraph.Graph
    weights : str or sequence, optional
        The similarity of each edge, or the attribute that holds it.
    vertex_weight : {"degree", "uniform"}
        What a cluster's weight is made of. "uniform" is plain Dasgupta cost, whose top splits
        tend to peel off tiny groups.
    **options
        Passed to `gsp.solve`.

    Returns
    -------
    igraph.VertexDendrogram
        With all n - 1 merges, even for a disconnected graph. The best separated groups split
        first, and ``optimal_count`` is the cut of greatest modularity.

    Examples
    --------
    >>> community_gsp(ig.Graph.Formula("a-b-c-a, c-d, d-e-f-d")).as_clustering().membership
    [0, 0, 0, 1, 1, 1]
    """
    if weights is not None:
        weights = g.es[weights] if isinstance(weights, str) and g.ecount() else weights
        weights = np.ravel(weights).tolist() if isinstance(weights, np.ndarray) else weights
        weights = list(weights) if g.ecount() else []
    edges = np.array(g.get_edgelist(), np.int64).reshape(-1, 2)
    strengths = [1] * len(edges) if weights is None else weights
    graph = from_records(g.vcount(), edges, strengths, g.is_directed())
    found = find_communities(g, graph, vertex_weight, cost=strengths, **options)
    merges = list(map(tuple, found.merges.children.tolist()))
    return ig.VertexDendrogram(g, merges, found.best_count, {"weights": weights})


def register() -> None:
    """Add the methods ``community_gsp`` and ``search_tree`` to ``igraph.Graph``.

    Examples
    --------
    >>> register()  # doctest: +SKIP
    >>> len(ig.Graph.Ring(6).community_gsp().as_clustering(2))  # doctest: +SKIP
    2
    """
    ig.Graph.community_gsp = community_gsp
    ig.Graph.search_tree = search_tree
