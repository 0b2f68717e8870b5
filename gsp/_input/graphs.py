"""Any supported graph as a `Problem`: simple, undirected and in one canonical order."""

from typing import Any

import numpy as np

from gsp._input.values import edge_costs, vertex_values
from gsp._model.instance import QueryKind, check_query_kind
from gsp._model.notices import warn
from gsp._model.problem import Problem
from gsp._plugin.backend import GraphData
from gsp._plugin.registry import collect


def _read(graph: Any) -> tuple[GraphData, np.ndarray]:
    """Return what the first willing backend reads, and its records as an array."""
    backends = collect("gsp_backends")
    in_turn = sorted(backends.items(), key=lambda item: hasattr(item[1], "_is_last_resort"))
    for name, backend in in_turn:
        if backend.accepts(graph):
            data = backend.read(graph)
            return data, _checked_records(name, data)
    raise TypeError(
        f"cannot read a graph of type {type(graph).__name__}; "
        f"the backends are {', '.join(backends)}"
    )


def _checked_records(backend: str, data: GraphData) -> np.ndarray:
    if not isinstance(data, GraphData):
        raise TypeError(f"backend {backend!r} returned {type(data).__name__}, not GraphData")
    n, pairs = len(data.vertices), np.asarray(data.edges)
    if not isinstance(data.vertices, range) and len(set(data.vertices)) < n:
        raise ValueError(f"backend {backend!r} returned a vertex twice")
    if pairs.size and not (
        pairs.shape[1:] == (2,) and pairs.dtype.kind in "iu" and 0 <= pairs.min() <= pairs.max() < n
    ):
        raise ValueError(f"backend {backend!r} returned edges that are not pairs of positions")
    return pairs.reshape(-1, 2).astype(np.int64, copy=False)


def _combine(keys: np.ndarray, values: np.ndarray, rule: np.ufunc) -> tuple[np.ndarray, np.ndarray]:
    """Return the distinct keys in order, and the values of each combined by `rule`."""
    if np.all(keys[1:] > keys[:-1]):
        return keys, values
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[firsts], rule.reduceat(values[order], firsts)


def _simplify(
    n: int, pairs: np.ndarray, cost: np.ndarray, directed: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Add up parallel records, and keep the dearer of two opposite arcs."""
    tails, heads = pairs.T
    if directed:
        keys, cost = _combine(tails * n + heads, cost, np.add)
        tails, heads = np.divmod(keys, n)
    keys = np.minimum(tails, heads) * n + np.maximum(tails, heads)
    keys, cost = _combine(keys, cost, np.maximum if directed else np.add)
    return np.column_stack(np.divmod(keys, n)), cost


def read_problem(graph: Any, cost: Any, weight: Any, queries: QueryKind) -> Problem:
    """Apply the input rules. The graph is left as it was, and nothing is shared with it."""
    check_query_kind(queries)
    data, pairs = _read(graph)
    labels = data.vertices if isinstance(data.vertices, range) else tuple(data.vertices)
    weights = vertex_values(data, "weight", weight)
    records = np.flatnonzero(pairs[:, 0] != pairs[:, 1])
    by_edges = queries == "edge"
    costs = (
        edge_costs(data, pairs, records, cost) if by_edges else vertex_values(data, "cost", cost)
    )
    if data.directed:
        combined = ", at the greater of their costs" if by_edges else ""
        warn(
            "the graph is directed, or its matrix asymmetric, and is read as undirected: "
            f"opposite arcs become one edge{combined}"
        )
    edges, added = _simplify(
        len(labels), pairs.take(records, axis=0), costs if by_edges else records, data.directed
    )
    return Problem(labels, edges, added if by_edges else costs, weights, queries)
