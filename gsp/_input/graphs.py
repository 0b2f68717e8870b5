"""Any supported graph as a `Problem`: simple, undirected and in one canonical order."""

from typing import Any

import numpy as np

from gsp._input.captions import captions_of
from gsp._input.limits import checked_resolution, queryable_records, queryable_vertices
from gsp._input.names import record_keys, record_names
from gsp._input.numbers import LARGEST_VALUE
from gsp._input.values import Records, edge_values, vertex_values
from gsp._model.instance import QueryKind, check_query_kind
from gsp._model.notices import warn
from gsp._model.problem import Limits, Problem
from gsp._model.spelling import quoted
from gsp._plugin.backend import GraphData
from gsp._plugin.registry import collect


def records_of(graph: Any) -> Records:
    """Return what the first willing backend reads: all records but the self-loops."""
    backends = collect("gsp_backends")
    in_turn = sorted(backends.items(), key=lambda item: getattr(item[1], "last_resort", False))
    for name, backend in in_turn:
        if backend.accepts(graph):
            data = backend.read(graph)
            pairs = _checked_records(name, data)
            keys, rows = record_keys(data), np.flatnonzero(pairs[:, 0] != pairs[:, 1])
            return Records(data, pairs, record_names(data, keys), keys, rows)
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
    n: int, pairs: np.ndarray, cost: np.ndarray, directed: bool, parallel: np.ufunc
) -> tuple[np.ndarray, np.ndarray]:
    """Combine parallel records by a rule, and keep the dearer of two opposite arcs."""
    tails, heads = pairs.T
    if directed:
        keys, cost = _combine(tails * n + heads, cost, parallel)
        tails, heads = np.divmod(keys, n)
    keys = np.minimum(tails, heads) * n + np.maximum(tails, heads)
    keys, cost = _combine(keys, cost, np.maximum if directed else parallel)
    return np.column_stack(np.divmod(keys, n)), cost


def _spread(values: np.ndarray, is_given: np.ndarray) -> np.ndarray:
    """Return the values in their places, and 0 elsewhere."""
    full = np.zeros(len(is_given), values.dtype)
    full[is_given] = values
    return full


def _per_edge(
    records: Records, values: np.ndarray, parallel: np.ufunc = np.add
) -> tuple[np.ndarray, np.ndarray]:
    pairs = records.pairs.take(records.rows, axis=0)
    edges, sums = _simplify(
        len(records.data.vertices), pairs, values, records.data.directed, parallel
    )
    if sums.max(initial=0) > LARGEST_VALUE:
        raise ValueError(f"the values of some parallel edges add up to over {LARGEST_VALUE:g}")
    return edges, sums


def _vertex_queries(data: GraphData, cost: Any, queryable: Any) -> tuple[np.ndarray, np.ndarray]:
    """Return the cost of each query, and whether it may be asked. If not, it needs no cost."""
    if queryable is None:
        return vertex_values(data, "cost", cost), np.ones(len(data.vertices), bool)
    allowed = queryable_vertices(data, queryable)
    return _spread(vertex_values(data, "cost", cost, np.flatnonzero(allowed)), allowed), allowed


def _edge_queries(
    records: Records, cost: Any, queryable: Any, parallel: np.ufunc
) -> tuple[np.ndarray, ...]:
    """Return the edges too. Parallel records may be queried only if all of them may."""
    if queryable is None:
        edges, costs = _per_edge(records, edge_values(records, "cost", cost), parallel)
        return edges, costs, np.ones(len(edges), bool)
    edge = records.edges()
    allowed = np.bincount(edge, ~queryable_records(records, queryable)) == 0
    costs = edge_values(records._replace(rows=records.rows[allowed[edge]]), "cost", cost)
    return *_per_edge(records, _spread(costs, allowed[edge]), parallel), allowed


def problem_of(
    records: Records,
    cost: Any,
    weight: Any,
    queries: QueryKind,
    edge_weight: Any,
    queryable: Any,
    resolution: Any,
    parallel_costs: np.ufunc = np.add,
) -> Problem:
    """Apply the input rules to the records of a graph. Nothing is shared with the graph."""
    check_query_kind(queries)
    resolution, data, pairs = checked_resolution(resolution), records.data, records.pairs
    labels = data.vertices if isinstance(data.vertices, range) else tuple(data.vertices)
    weights = vertex_values(
        data, "weight", 0 if weight is None and edge_weight is not None else weight
    )
    if queries == "edge":
        edges, costs, allowed = _edge_queries(records, cost, queryable, parallel_costs)
    else:
        edges = _per_edge(records, records.rows)[0]
        costs, allowed = _vertex_queries(data, cost, queryable)
    of_records = None
    if edge_weight is not None:
        of_records = edge_values(records, "edge_weight", edge_weight)
        edge_weight = _per_edge(records, of_records)[1]
        if len(records.rows) < len(pairs):
            vertex = labels[pairs[pairs[:, 0] == pairs[:, 1]][0, 0]]
            warn(
                f"self-loops, such as the one at {quoted(vertex)}, are ignored with their "
                "edge_weight; to keep it, add it to the weight of the vertex"
            )
    limits = Limits(edge_weight, allowed, resolution)
    captions = captions_of(records, edges, None if weights.any() else of_records)
    return Problem(labels, edges, costs, weights, queries, limits, captions)


def read_problem(
    graph: Any,
    cost: Any,
    weight: Any,
    queries: QueryKind,
    edge_weight: Any = None,
    queryable: Any = None,
    resolution: Any = None,
) -> Problem:
    """Return the problem of a graph, which is read as undirected."""
    records = records_of(graph)
    problem = problem_of(records, cost, weight, queries, edge_weight, queryable, resolution)
    if records.data.directed:
        combined = ", at the greater of their costs" if queries == "edge" else ""
        warn(
            "the graph is directed, or its matrix asymmetric, and is read as undirected: "
            f"opposite arcs become one edge{combined}"
        )
    return problem
