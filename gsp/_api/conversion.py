"""Other tools' results as decision trees."""

from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike

from gsp._input.graphs import read_problem
from gsp._input.orders import order_from_labels, order_from_linkage
from gsp._model.instance import QueryKind
from gsp._tree.decision_tree import DecisionTree


def from_order(
    graph: Any,
    order: Iterable[Any],
    *,
    cost: Any = None,
    weight: Any = None,
    queries: QueryKind = "vertex",
    edge_weight: Any = None,
    queryable: Any = None,
    resolution: float | None = None,
) -> DecisionTree:
    """Return the tree that always asks the earliest query of `order` that is still of use.

    Parameters
    ----------
    graph, cost, weight, queries, edge_weight, queryable, resolution
        As for `gsp.solve`.
    order : iterable
        Every vertex, or every edge, once. Reverse an elimination order first. An edge that
        splits nothing yet is put off until just before the split that it is part of, which
        never costs more. With any of the last three keywords the order is followed as it is,
        and may leave out the queries that no search comes to.

    Returns
    -------
    DecisionTree

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> gsp.from_order(nx.path_graph(3), [0, 1, 2]).cost
    6
    """
    problem = read_problem(graph, cost, weight, queries, edge_weight, queryable, resolution)
    return DecisionTree(problem, order_from_labels(problem, order, "order"))


def from_linkage(graph: Any, Z: ArrayLike, *, cost: Any = None, weight: Any = None) -> DecisionTree:
    """Return the edge-query tree of a hierarchical clustering.

    It costs what the linkage does under Dasgupta's objective, or less if some cluster of the
    linkage is not connected in the graph.

    Parameters
    ----------
    graph, cost, weight
        As for `gsp.solve` with ``queries="edge"``.
    Z : array_like of shape (n - 1, 4) or (n - 1, 2)
        A scipy linkage over the vertices in the graph's order. Only the first two columns are
        read. Merges that join components may be left out.

    Returns
    -------
    DecisionTree

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> gsp.from_linkage(nx.path_graph(4), [[0, 1], [2, 3], [4, 5]]).cost
    8
    """
    problem = read_problem(graph, cost, weight, "edge")
    return DecisionTree(problem, order_from_linkage(problem.instance, Z))
