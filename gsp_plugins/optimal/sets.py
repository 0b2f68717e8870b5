"""Sets of vertices as the bits of one integer, and the graph in those terms."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic, overload

from gsp.kernels import goes_on, inline


class Zones(NamedTuple):
    """The zones that several queries share, and the stopping rule."""

    keepers: np.ndarray  # The set of queries beside each such zone.
    weight: np.ndarray
    holders: np.ndarray  # How many vertices with weight each zone stands for...
    own_holders: np.ndarray  # ...and each query, with the zones that touch it alone.
    resolution: float


class BitGraph(NamedTuple):
    """A small graph."""

    around: np.ndarray  # The set of each vertex's neighbours.
    weight: np.ndarray
    least: np.ndarray  # The weight that every tree pays a vertex's cost for.
    cost: np.ndarray  # Of (u, v) with edge queries, and of (v, v) with vertex queries.
    sure: np.ndarray  # What every tree pays for each (u, v, x); see `unavoidable`.
    by_edges: bool
    may_dominate: bool  # Whether `is_dominated` holds, as it does without limits.
    zones: Zones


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
    for zone in range(len(graph.zones.keepers)):
        weight += graph.zones.weight[zone] * (graph.zones.keepers[zone] & members != 0)
    while members:
        weight += graph.weight[lowest(members)]
        members &= members - 1
    return weight


@inline
def is_free(zones: Zones, members: int, weight: float) -> bool:
    """Say whether a set costs nothing more: it has no weight, or its search has ended."""
    holders = 0.0
    for zone in range(len(zones.keepers)):
        holders += zones.holders[zone] * (zones.keepers[zone] & members != 0)
    while members and holders <= 1:
        holders += zones.own_holders[lowest(members)]
        members &= members - 1
    return weight == 0 or not goes_on(weight, holders, zones.resolution)


@inline
def component(graph: BitGraph, members: int, start: int) -> int:
    """Return the component of a set that holds the lowest vertex of the set `start`."""
    found = waiting = start & -start
    while waiting:
        new = graph.around[lowest(waiting)] & members & ~found
        found |= new
        waiting = waiting & (waiting - 1) | new
    return found


def unavoidable(graph: BitGraph) -> float:
    """Return what every tree pays: each query for its own vertices, and the `sure` terms.

    The search counts only the waste above this. The terms of a set are those among its own
    vertices, so the waste of disjoint subsets adds up to a bound on that of the set.
    """
    own = float((graph.cost * graph.least).sum())
    return own + float(graph.sure.sum()) / (6 if graph.by_edges else 2)
