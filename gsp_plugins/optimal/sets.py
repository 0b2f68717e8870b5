"""Sets of vertices as the bits of one integer, and the graph in those terms."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic, overload

from gsp import Instance
from gsp.kernels import inline

NO_RESOLUTION = -1.0


class Limits(NamedTuple):
    """The zones that several queries share, and the stopping rule."""

    keepers: np.ndarray  # The set of queries beside each such zone.
    weight: np.ndarray
    weighted: np.ndarray  # How many vertices with weight each zone stands for...
    own_weighted: np.ndarray  # ...and each query, with the zones that touch it alone.
    resolution: float


_NO_LIMITS = Limits(np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0), NO_RESOLUTION)


class BitGraph(NamedTuple):
    """A small graph."""

    around: np.ndarray  # The set of each vertex's neighbours.
    weight: np.ndarray
    least: np.ndarray  # The weight that every tree pays a vertex's cost for.
    cost: np.ndarray  # Of (u, v) with edge queries, and of (v, v) with vertex queries.
    sure: np.ndarray  # What every tree pays for each (u, v, x); see `unavoidable`.
    by_edges: bool
    has_limits: bool
    limits: Limits


def lowest(members: int) -> int:
    """Return the lowest vertex of a set that is not empty."""
    return int(members & -members).bit_length() - 1


@intrinsic
def _trailing_zeros(typing_context: Any, members: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, True))

    return types.int64(types.int64), generate


@overload(lowest, jit_options={"forceinline": True})
def _compiled_lowest(members):  # type: ignore[no-untyped-def]  # numba compares the signatures.
    """In compiled code, `lowest` is one instruction."""
    return lambda members: _trailing_zeros(members)


@inline
def is_single(members: int) -> bool:
    """Say whether a set has at most one vertex."""
    return members & (members - 1) == 0


@inline
def weight_of(graph: BitGraph, members: int) -> float:
    """Return the weight of a set, with the zones that it touches."""
    weight = 0.0
    for zone in range(len(graph.limits.keepers)):
        weight += graph.limits.weight[zone] * (graph.limits.keepers[zone] & members != 0)
    while members:
        weight += graph.weight[lowest(members)]
        members &= members - 1
    return weight


@inline
def is_free(limits: Limits, members: int, weight: float) -> bool:
    """Say whether a set costs nothing more: it has no weight, or its search has ended."""
    if weight == 0 or weight <= limits.resolution:
        return True
    if limits.resolution == NO_RESOLUTION:
        return False
    weighted = 0.0
    for zone in range(len(limits.keepers)):
        weighted += limits.weighted[zone] * (limits.keepers[zone] & members != 0)
    while members and weighted <= 1:
        weighted += limits.own_weighted[lowest(members)]
        members &= members - 1
    return weighted <= 1


@inline
def component(graph: BitGraph, members: int, start: int) -> int:
    """Return the component of a set that holds the lowest vertex of the set `start`."""
    found = waiting = start & -start
    while waiting:
        new = graph.around[lowest(waiting)] & members & ~found
        found |= new
        waiting = waiting & (waiting - 1) | new
    return found


def sure_for_vertices(is_edge: np.ndarray, cost: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Of two neighbours, the first to be asked is asked while the other is a candidate."""
    pays = np.outer(cost.diagonal(), weight)
    return (np.minimum(pays, pays.T) * is_edge)[:, :, None]


def _sure_for_edges(is_edge: np.ndarray, cost: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Of three connected vertices, the first to part is a candidate for the others' edge too.

    Turned around: in a path one of the two edges pays for the far vertex, and in a triangle two
    of the three do.
    """
    pays = np.where(is_edge[:, :, None], cost[:, :, None] * weight, np.inf)
    least = np.sort([pays, pays.transpose(0, 2, 1), pays.transpose(2, 0, 1)], axis=0)
    edges = np.isfinite(least).sum(axis=0)
    u, v, x = np.ix_(*[range(len(weight))] * 3)
    sure = np.where(edges == 3, least[0] + least[1], np.where(edges == 2, least[0], 0.0))
    return np.where((u != v) & (v != x) & (x != u), sure, 0.0)


def bit_graph(instance: Instance) -> BitGraph:
    """Return a small instance as sets."""
    n, (tails, heads), by_edges = instance.n, instance.edges.T, instance.queries == "edge"
    is_edge, cost = np.zeros((n, n), bool), np.zeros((n, n))
    is_edge[tails, heads] = is_edge[heads, tails] = True
    if by_edges:
        cost[tails, heads] = cost[heads, tails] = instance.cost
    else:
        np.fill_diagonal(cost, instance.cost)
    sure = (_sure_for_edges if by_edges else sure_for_vertices)(is_edge, cost, instance.weight)
    around = is_edge @ (1 << np.arange(n))
    weight, sure = instance.weight.copy(), np.ascontiguousarray(sure)  # Writable: one signature.
    return BitGraph(around, weight, weight, cost, sure, by_edges, False, _NO_LIMITS)


def unavoidable(graph: BitGraph) -> float:
    """Return what every tree pays: each query for its own vertices, and the `sure` terms.

    The search counts only the waste above this. The terms of a set are those among its own
    vertices, so the waste of disjoint subsets adds up to a bound on that of the set.
    """
    own = float((graph.cost * graph.least).sum())
    return own + float(graph.sure.sum()) / (6 if graph.by_edges else 2)
