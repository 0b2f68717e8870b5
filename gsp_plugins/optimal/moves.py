"""The moves of a connected set, and what each wastes.

A move is a set too: the one vertex to ask, or one side of a bond, which is an edge cut with
two connected sides. Some best tree splits only by bonds.
"""

from typing import NamedTuple

import numpy as np

from gsp.kernels import helper, inline
from gsp_plugins.optimal.sets import BitGraph, component, lowest


class Bonds(NamedTuple):
    """A depth-first listing of the bonds of one set, which can pause."""

    inside: np.ndarray  # A stack of connected sets that are on one side...
    outside: np.ndarray  # ...and of those of their neighbours that must be on the other.
    height: np.ndarray  # Of that stack.
    toll: np.ndarray  # The least that cutting each edge (u, v) wastes.


def new_bonds(n: int) -> Bonds:
    """Return an empty listing for sets of up to n vertices."""
    stack = np.empty((2, n + 2), np.int64)
    return Bonds(stack[0], stack[1], np.zeros(1, np.int64), np.empty((n, n)))


@inline
def next_child(graph: BitGraph, move: int, rest: int) -> int:
    """Return one of the sets that a move leaves, out of those not yet taken from `rest`."""
    if graph.by_edges:
        return rest & move if rest & move else rest
    return component(graph, rest, rest)


@inline
def is_dominated(graph: BitGraph, members: int, vertex: int) -> bool:
    """Say whether another vertex is as cheap, as heavy and has all of this one's neighbours.

    The two can then swap places in any tree at no loss. Of equals, the lowest is kept.
    """
    around = graph.around[vertex] & members
    rivals = members & (graph.around[lowest(around)] | around & -around) & ~(1 << vertex)
    while rivals:
        rival = lowest(rivals)
        rivals &= rivals - 1
        ours, theirs = around & ~(1 << rival), graph.around[rival] & members & ~(1 << vertex)
        saving = graph.cost[vertex, vertex] - graph.cost[rival, rival]
        gain = graph.weight[rival] - graph.weight[vertex]
        is_as_good = ours & ~theirs == 0 and saving >= 0 and gain >= 0
        if is_as_good and (rival < vertex or ours != theirs or saving > 0 or gain > 0):
            return True
    return False


@inline
def vertex_waste(graph: BitGraph, members: int, weight: float, vertex: int) -> float:
    """Return what asking a vertex first costs beyond the unavoidable."""
    waste = graph.cost[vertex, vertex] * (weight - graph.least[vertex])
    around = graph.around[vertex] & members
    while around:
        waste -= graph.sure[vertex, lowest(around), 0]
        around &= around - 1
    return max(waste, 0.0)


@inline
def _edge_waste(graph: BitGraph, members: int, weight: float, u: int, v: int, side: int) -> float:
    """Return one edge's share of a bond's waste. `side` holds u, or is 0 if not yet known."""
    cost = graph.cost[u, v]
    waste = cost * (weight - graph.weight[u] - graph.weight[v])
    with_u, with_v = graph.around[u] & ~(1 << v), graph.around[v] & ~(1 << u)
    shared = (with_u & ~side | with_v & side) if side else 0  # With another edge of the cut.
    thirds = (with_u | with_v) & members
    while thirds:
        third = lowest(thirds)
        thirds &= thirds - 1
        if shared >> third & 1:
            waste -= graph.sure[u, v, third] / 2
        elif (with_u & with_v) >> third & 1:
            waste -= cost * graph.weight[third]
        else:
            waste -= graph.sure[u, v, third]
    return waste


@helper
def bond_waste(graph: BitGraph, members: int, weight: float, side: int) -> float:
    """Return what a bond costs beyond the unavoidable."""
    waste, tails = 0.0, side
    while tails:
        u = lowest(tails)
        tails &= tails - 1
        heads = graph.around[u] & members & ~side
        while heads:
            waste += _edge_waste(graph, members, weight, u, lowest(heads), side)
            heads &= heads - 1
    return max(waste, 0.0)


@inline
def _push(bonds: Bonds, inside: int, outside: int) -> None:
    bonds.inside[bonds.height[0]], bonds.outside[bonds.height[0]] = inside, outside
    bonds.height[0] += 1


@helper
def start_bonds(graph: BitGraph, members: int, weight: float, bonds: Bonds) -> None:
    """Begin to list the bonds of a set."""
    tails = members
    while tails:
        u = lowest(tails)
        tails &= tails - 1
        heads = graph.around[u] & tails
        while heads:
            v = lowest(heads)
            heads &= heads - 1
            toll = max(0.0, _edge_waste(graph, members, weight, u, v, 0))
            bonds.toll[u, v] = bonds.toll[v, u] = toll
    _push(bonds, members & -members, 0)


@helper
def step_bonds(graph: BitGraph, members: int, limit: float, bonds: Bonds) -> tuple[int, float]:
    """Take one step. Return a bond's side or 0, and the toll of the bonds that it stands for.

    Bonds whose toll reaches `limit` are dropped together.
    """
    bonds.height[0] -= 1
    inside, outside = bonds.inside[bonds.height[0]], bonds.outside[bonds.height[0]]
    if outside:  # What is cut off from the other side must join this one.
        inside = members & ~component(graph, members & ~inside, outside)
    if inside & outside or inside == members:
        return 0, np.inf
    toll, undecided, heads = 0.0, 0, members & ~inside
    while heads:
        v = lowest(heads)
        heads &= heads - 1
        tails = graph.around[v] & inside
        if tails and not outside >> v & 1:
            undecided = 1 << v
        while tails and outside >> v & 1:
            toll += bonds.toll[v, lowest(tails)]
            tails &= tails - 1
    if toll >= limit:
        return 0, toll
    if not undecided:
        return inside, toll
    _push(bonds, inside | undecided, outside)
    _push(bonds, inside, outside | undecided)
    return 0, np.inf
