"""gsp as networkx functions. Importing this patches nothing; `register` does."""

import numbers
from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx

import gsp
from gsp_adapters._clustering import component_count, vertex_weights

__all__ = ["gsp_communities", "register", "search_tree"]

Partition = tuple[set[Hashable], ...]


class _InputError(nx.NetworkXError, ValueError):
    """Caught by code written for networkx and by code written for gsp."""


def _solve(graph: Any, seed: Any, **arguments: Any) -> gsp.DecisionTree:
    if not isinstance(seed, numbers.Integral):
        seed = nx.utils.create_py_random_state(seed).randrange(2**31)
    try:
        return gsp.solve(graph, seed=seed, **arguments)
    except ValueError as error:
        raise _InputError(str(error)) from error


def _require_graph(graph: Any) -> None:
    if not isinstance(graph, nx.Graph):
        raise nx.NetworkXNotImplemented(f"not implemented for {type(graph).__name__}")


def search_tree(
    G: Any,
    cost: Any = None,
    weight: Any = None,
    *,
    queries: str = "vertex",
    seed: Any = 0,
    **options: Any,
) -> Any:
    """Return the cheapest decision tree found for searching a graph.

    Parameters
    ----------
    G : networkx graph
    cost, weight : str, optional
        The attributes that hold each query's cost and each node's weight. As everywhere in
        networkx, a missing value counts as 1. The other forms of `gsp.solve` work too.
    queries : {"vertex", "edge"}
    seed : int, random state or None
    **options
        Passed to `gsp.solve`.

    Returns
    -------
    networkx.DiGraph
        An arc leads from each query to each that can follow it. The graph attributes are
        ``cost``, ``expected_cost`` and ``guarantee``.

    Examples
    --------
    >>> tree = search_tree(nx.path_graph(3))
    >>> sorted(tree.edges), tree.graph["cost"]
    ([(1, 0), (1, 2)], 5)
    """
    _require_graph(G)
    if isinstance(cost, str):
        rows = (G.edges if queries == "edge" else G.nodes)(data=cost, default=1)
        cost = [row[-1] for row in rows]
    if isinstance(weight, str):
        weight = [value for _, value in G.nodes(data=weight, default=1)]
    tree = _solve(G, seed, cost=cost, weight=weight, queries=queries, **options)
    result = tree.to_networkx()
    result.graph.update(cost=tree.cost, expected_cost=tree.expected_cost, guarantee=tree.guarantee)
    return result


def _partitions(tree: gsp.DecisionTree) -> Iterator[Partition]:
    n = len(tree.vertices)
    for count in range(min(component_count(tree) + 1, n), n + 1):
        communities: Partition = tuple(set() for _ in range(count))
        for vertex, label in zip(tree.vertices, tree.labels(count).tolist(), strict=True):
            communities[label].add(vertex)
        yield communities


def gsp_communities(
    G: Any,
    weight: Any = "weight",
    *,
    vertex_weight: str = "degree",
    seed: Any = 0,
    **options: Any,
) -> Iterator[Partition]:
    """Return ever finer partitions of a graph, in the shape of ``girvan_newman``.

    Parameters
    ----------
    G : networkx graph
    weight : str, function or None
        The edge attribute that holds similarities, 1 where it is missing; or a function of
        ``(u, v, attributes)``. None makes every edge 1.
    vertex_weight : {"degree", "uniform"}
        What a cluster's weight is made of. "uniform" is plain Dasgupta cost, whose top splits
        tend to peel off tiny groups.
    seed : int, random state or None
    **options
        Passed to `gsp.solve`.

    Returns
    -------
    iterator of tuples of sets
        From one community more than there are components, down to single nodes. A graph
        without edges gives its single nodes once.

    Examples
    --------
    >>> next(gsp_communities(nx.barbell_graph(3, 0)))
    ({0, 1, 2}, {3, 4, 5})
    """
    _require_graph(G)
    position, edges = {node: index for index, node in enumerate(G)}, list(G.edges(data=True))
    if callable(weight):
        strengths = [weight(*edge) for edge in edges]
    else:
        strengths = [1 if weight is None else data.get(weight, 1) for _, _, data in edges]
    pairs = [(position[u], position[v]) for u, v, _ in edges]
    weights = vertex_weights(vertex_weight, len(G), pairs, strengths)
    return _partitions(_solve(G, seed, cost=strengths, weight=weights, queries="edge", **options))


def register() -> None:
    """Add ``nx.community.gsp_communities`` and ``nx.search_tree`` to networkx.

    Examples
    --------
    >>> register()  # doctest: +SKIP
    >>> next(nx.community.gsp_communities(nx.path_graph(4)))  # doctest: +SKIP
    ({0, 1}, {2, 3})
    """
    nx.community.gsp_communities = gsp_communities
    nx.search_tree = search_tree
