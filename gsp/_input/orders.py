"""Orders and linkages from outside, checked and turned into orders of query indices."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gsp._model.arrays import label_components
from gsp._model.dendrogram import edge_order, merge_pairs
from gsp._model.instance import Instance
from gsp._model.problem import Problem


def query_indices(problem: Problem, queries: Iterable[Any], argument: str) -> np.ndarray:
    """Return the indices of labelled queries. An error blames the `argument`."""
    try:
        return np.fromiter(map(problem.query_index, queries), np.int64)
    except ValueError as error:
        raise ValueError(f"{argument} does not fit the graph: {error}") from None


def order_from_labels(problem: Problem, queries: Iterable[Any], argument: str) -> np.ndarray:
    """Return the indices of labelled queries: once each, all that some search comes to."""
    order = query_indices(problem, queries, argument)
    uses = np.bincount(order, minlength=len(problem.cost))

    def refuse(fault: str, is_faulty: np.ndarray, reason: str = "") -> None:
        if is_faulty.any():
            query = problem.shown(problem.first_query + int(is_faulty.argmax()))
            raise ValueError(f"{argument} {fault} the {problem.queries} {query}{reason}")

    refuse("repeats", uses > 1)
    refuse("holds", (uses > 0) & ~problem.limits.queryable, ", which may not be queried")
    is_needed = problem.reduction.tree_of(order).size > 0
    refuse("leaves out", is_needed & (uses == 0))
    return order


def _checked_merges(n: int, linkage: ArrayLike) -> np.ndarray:
    rows = np.asarray(linkage, float)
    if rows.size == 0:
        return np.empty((0, 2), np.int64)
    if rows.ndim != 2 or rows.shape[1] < 2 or len(rows) >= n:
        raise ValueError(f"a linkage of {n} vertices has shape ({n - 1}, 4), not {rows.shape}")
    pairs = rows[:, :2]
    exists = (pairs >= 0) & (pairs < n + np.arange(len(pairs))[:, None]) & (pairs == pairs.round())
    if not exists.all():
        row, column = np.argwhere(~exists)[0]
        raise ValueError(
            f"row {row} of the linkage merges {pairs[row, column]:g}, which is no cluster yet"
        )
    merges = pairs.astype(np.int64)
    uses = np.bincount(merges.ravel())
    if uses.max() > 1:
        raise ValueError(f"the linkage merges cluster {uses.argmax()} twice")
    return merges


def order_from_linkage(instance: Instance, linkage: ArrayLike) -> np.ndarray:
    """Return the edges in an order that follows a linkage from the top."""
    merges = _checked_merges(instance.n, linkage)
    vertex_in = list(range(instance.n))
    for left in merges[:, 0].tolist():
        vertex_in.append(vertex_in[left])
    pairs = np.array(vertex_in, np.int64)[merges]
    ends = label_components(instance.n, pairs)[1][instance.edges]
    if np.any(ends[:, 0] != ends[:, 1]):
        u, v = instance.edges[(ends[:, 0] != ends[:, 1]).argmax()]
        raise ValueError(
            f"the linkage never joins the neighbours at positions {u} and {v}; "
            f"it has {len(merges)} rows for {instance.n} vertices"
        )
    return edge_order(merge_pairs(instance, pairs))
