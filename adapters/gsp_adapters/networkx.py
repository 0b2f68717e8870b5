"""gsp as networkx functions. Importing this patches nothing; `register` does."""

import numbers
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Literal

import networkx as nx
import numpy as np

import gsp
from gsp_adapters._clustering.communities import find_communities
from gsp_adapters._clustering.graphs import components, from_records
from gsp_adapters._clustering.linkages import pairs_within

__all__ = ["gsp_communities", "register", "search_tree"]

Partition = tuple[set[Hashable], ...]


class _InputError(nx.NetworkXError, ValueError):
    """Caught by code written for networkx and by code written for gsp."""


class _TreeFacts(dict[str, Any]):
    """Graph attributes. networkx cannot write None to a file, so a missing guarantee reads so."""

    def __missing__(self, name: str) -> None:
        if name != "guarantee":
            raise KeyError(name)


@contextmanager
def _networkx_errors() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise _InputError(str(error)) from error


def _integer_seed(seed: Any) -> int:
    if isinstance(seed, numbers.Integral):
        return int(seed)
    return nx.utils.create_py_random_state(seed).randrange(2**31)


def _require_graph(graph: Any) -> None:
    if not isinstance(graph, nx.Graph):
        raise nx.NetworkXNotImplemented(f"not implemented for {type(graph).__name__}")


def search_tree(
    G: Any,
    cost: Any = None,
    weight: Any = None,
    *,
    queries: Literal["vertex", "edge"] = "vertex",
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
        ``cost``, ``expected_cost`` and ``guarantee``, which reads as None if nothing is proved.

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
    with _networkx_errors():
        options["seed"] = _integer_seed(seed)
        tree = gsp.solve(G, cost=cost, weight=weight, queries=queries, **options)
    result = tree.to_networkx()
    result.graph = _TreeFacts(cost=tree.cost, expected_cost=tree.expected_cost)
    if tree.guarantee is not None:
        result.graph["guarantee"] = tree.guarantee
    return result


def _partitions(
    nodes: list[Hashable], ends: np.ndarray, children: np.ndarray
) -> Iterator[Partition]:
    """Undo the merges from the top. Components stay apart throughout, as in Girvan-Newman."""
    pairs = pairs_within(children, components(len(nodes), ends))[0]
    for kept in reversed(range(max(1, len(pairs)))):
        communities: Partition = tuple(set() for _ in range(len(nodes) - kept))
        for node, label in zip(nodes, components(len(nodes), pairs[:kept]).tolist(), strict=True):
            communities[label].add(node)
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
    ends = np.array([(position[u], position[v]) for u, v, _ in edges], np.int64).reshape(-1, 2)
    graph = from_records(len(G), ends, strengths, G.is_directed())
    with _networkx_errors():
        options["seed"] = _integer_seed(seed)
        found = find_communities(G, graph, vertex_weight, cost=strengths, **options)
    return _partitions(list(G), ends, found.merges.children)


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
