"""The decision tree that an order of queries fixes, as arrays over the queries."""

from typing import Any, NamedTuple

import numpy as np

from gsp._model.arrays import NONE, find
from gsp._model.dendrogram import dendrogram_of, edge_order
from gsp._model.instance import Instance
from gsp.kernels import kernel

ROUNDING = 1e-12  # A smaller share of a cost is rounding error, not a saving.
_EXACT_FLOATS = 2**53  # Every whole number below this is a float.


class Forest(NamedTuple):
    """One decision tree per component."""

    order: np.ndarray  # All queries, each before its descendants.
    parent: np.ndarray  # Of each query, or NONE.
    mass: np.ndarray  # Weight of the candidates when each query is asked.
    size: np.ndarray  # Number of those candidates.


@kernel
def _eliminate(
    indptr: np.ndarray, indices: np.ndarray, leader: np.ndarray, links: np.ndarray, out: Forest
) -> None:
    """Put the vertices back last to first; each adopts the components that it touches."""
    for position in range(len(out.order) - 1, -1, -1):
        vertex = out.order[position]
        # Until they are adopted, the tops form a list through their parents, from the vertex on.
        last = vertex
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            if leader[indices[arc]] != NONE:
                top = find(leader, indices[arc])
                links[top] += 1
                if links[top] == 1:
                    out.parent[last] = top
                    last = top
        top, out.parent[vertex], leader[vertex] = out.parent[vertex], NONE, vertex
        while top != NONE:
            following = out.parent[top]
            leader[top] = out.parent[top] = vertex
            out.mass[vertex] += out.mass[top]
            out.size[vertex] += out.size[top]
            top = following


def vertex_forest(instance: Instance, order: np.ndarray) -> tuple[Forest, np.ndarray]:
    """Return the forest of a vertex order, and the edges from each subtree to its parent."""
    n = instance.n
    out = Forest(
        np.array(order, np.int64), np.full(n, NONE), instance.weight.copy(), np.ones(n, np.int64)
    )
    links = np.zeros(n, np.int64)
    _eliminate(instance.indptr, instance.indices, np.full(n, NONE), links, out)
    return out, links


def _edge_forest(instance: Instance, order: np.ndarray) -> Forest:
    """Chain the edges of each merge, and hang the chain under that of the merge above."""
    dendrogram = dendrogram_of(instance, order)
    order = edge_order(dendrogram)
    node = instance.n + dendrogram.edge_merge
    in_order = node[order]
    is_first = np.ones(len(order) + 1, bool)
    is_first[1:-1] = in_order[1:] != in_order[:-1]
    edge_above = np.full(len(dendrogram.mass), NONE)
    edge_above[dendrogram.children[::-1]] = order[is_first[1:], None]
    parent = np.empty(len(order), np.int64)
    parent[order[1:]] = order[:-1]
    parent[order[is_first[:-1]]] = edge_above[in_order[is_first[:-1]]]
    return Forest(order, parent, dendrogram.mass[node], dendrogram.size[node])


def forest_of(instance: Instance, order: np.ndarray) -> Forest:
    """Return the forest that asks all queries in this order.

    Edge queries are first regrouped by the cluster that they split, which never costs more
    and makes the cost equal to the Dasgupta cost of the dendrogram. Zones go last.
    """
    if instance.queries == "edge":
        return _edge_forest(instance, order)
    return vertex_forest(instance, order[np.argsort(~instance.queryable[order], stable=True)])[0]


def are_exact_as_floats(values: np.ndarray) -> bool:
    """Say whether floating point loses nothing of these values and their sums that they had."""
    return values.dtype.kind == "f" or values.sum() < _EXACT_FLOATS


def _summed(add: Any, forest: Forest, values: np.ndarray) -> np.ndarray:
    """Return what a kernel adds up in a copy of the values. Integers stay exact at any size."""
    if not are_exact_as_floats(values):
        sums = values.astype(object)
        add.py_func(forest.order, forest.parent, sums)
        return sums
    sums = values.astype(np.float64)
    add(forest.order, forest.parent, sums)
    return sums if values.dtype.kind == "f" else sums.astype(np.int64)


@kernel
def _add_upwards(order: np.ndarray, parent: np.ndarray, sums: np.ndarray) -> None:
    for position in range(len(order) - 1, -1, -1):
        if parent[order[position]] != NONE:
            sums[parent[order[position]]] += sums[order[position]]


@kernel
def _add_downwards(order: np.ndarray, parent: np.ndarray, sums: np.ndarray) -> None:
    for position in range(len(order)):
        if parent[order[position]] != NONE:
            sums[order[position]] += sums[parent[order[position]]]


def subtree_sums(forest: Forest, values: np.ndarray) -> np.ndarray:
    """Return, for each query, the total of the values in its subtree."""
    return _summed(_add_upwards, forest, values)


def path_sums(forest: Forest, values: np.ndarray) -> np.ndarray:
    """Return, for each query, the total of the values up to it; 0 if it is not in the forest."""
    return _summed(_add_downwards, forest, np.where(forest.size > 0, values, 0))


def reweighed(instance: Instance, forest: Forest) -> Forest:
    """Return the same tree of the same graph, under the weights of this instance."""
    if instance.queries == "edge":
        return forest_of(instance, forest.order)
    return forest._replace(mass=subtree_sums(forest, instance.weight))


def is_over(instance: Instance) -> bool:
    """Say whether a search has ended whose candidates are the whole instance."""
    return not instance.goes_on(instance.weight.sum(), np.count_nonzero(instance.weight))


def asked_in(instance: Instance, forest: Forest) -> np.ndarray:
    """Return whether some search comes to each query."""
    if instance.resolution is None:  # As always with edge queries, whose weights are not on nodes.
        return instance.queryable
    holders = subtree_sums(forest, instance.weight > 0)
    return instance.queryable & instance.goes_on(forest.mass, holders)


def stakes(instance: Instance, forest: Forest) -> np.ndarray:
    """Return the weight of the candidates at each query, or 0 if it is never asked."""
    return forest.mass * asked_in(instance, forest)


def payments(instance: Instance, forest: Forest) -> np.ndarray:
    """Return what the forest spends on each query."""
    return instance.cost * stakes(instance, forest)


def cost_of(instance: Instance, forest: Forest) -> float:
    """Return the forest's cost in floating point."""
    # Not a dot product: BLAS sums in an order that depends on its number of threads.
    return float(payments(instance, forest).sum())


def is_cheaper(cost: float, than: float) -> bool:
    """Say whether one floating-point cost is lower than another by more than rounding."""
    return cost < than * (1 - ROUNDING)
