"""The optima of many tiny components in one compiled call, from a table over all subsets.

One at a time, each would cost more in Python than its whole search does.
"""

from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp.kernels import helper, inline, kernel
from gsp_plugins.optimal import TINY
from gsp_plugins.optimal.sets import lowest

_SUBSETS_PER_CALL = 2_000_000


class _Components(NamedTuple):
    """The vertices of component k are ``members[starts[k]:starts[k + 1]]``."""

    indptr: np.ndarray
    indices: np.ndarray
    arc_cost: np.ndarray  # With vertex queries, the cost of each vertex instead.
    weight: np.ndarray
    by_edges: bool
    starts: np.ndarray
    members: np.ndarray
    bit: np.ndarray  # Of each vertex in the sets of its component.
    depth: np.ndarray  # The result: how many splits come before each vertex or arc is asked.


class _Table(NamedTuple):
    """Entries for each set of one component's vertices."""

    around: np.ndarray  # The neighbours of its vertices.
    weight: np.ndarray
    inside: np.ndarray  # The cost of its edges.
    first_part: np.ndarray  # The component of its lowest vertex.
    cost: np.ndarray  # Of its best tree...
    move: np.ndarray  # ...which begins by taking off this vertex, or this side.
    depth: np.ndarray  # At which the best tree of the whole meets it, or -1.


@inline
def _describe(graph: _Components, table: _Table, first: int, members: int) -> None:
    """Fill a set's entries from those of the smaller sets."""
    vertex, rest = graph.members[first + lowest(members)], members & (members - 1)
    around, inside = table.around[rest], table.inside[rest]
    for arc in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
        around |= graph.bit[graph.indices[arc]]
        if graph.by_edges and graph.bit[graph.indices[arc]] & rest:
            inside += graph.arc_cost[arc]
    table.around[members], table.inside[members] = around, inside
    table.weight[members] = table.weight[rest] + graph.weight[vertex]
    part = members ^ rest
    while table.around[part] & members & ~part:
        part |= table.around[part] & members
    table.first_part[members], table.depth[members] = part, -1


@inline
def _best_move(graph: _Components, table: _Table, first: int, members: int) -> None:
    """Find the best first step in a connected set."""
    best, best_move, weight = np.inf, 0, table.weight[members]
    choices = members & (members - 1) if graph.by_edges else members
    left = choices
    while left:
        if graph.by_edges:
            move, left = left, (left - 1) & choices
            price = table.inside[members] - table.inside[move] - table.inside[members ^ move]
            total = price * weight + table.cost[move] + table.cost[members ^ move]
        else:
            move, left = left & -left, left & (left - 1)
            price = graph.arc_cost[graph.members[first + lowest(move)]]
            total = price * weight + table.cost[members ^ move]
        if total < best:
            best, best_move = total, move
    table.cost[members], table.move[members] = best if best_move else 0.0, best_move


@inline
def _note_depth(graph: _Components, first: int, members: int, move: int, depth: int) -> None:
    if not graph.by_edges:
        graph.depth[graph.members[first + lowest(move)]] = depth
        return
    others = members ^ move
    while move:
        vertex, move = graph.members[first + lowest(move)], move & (move - 1)
        for arc in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
            if graph.bit[graph.indices[arc]] & others:
                graph.depth[arc] = depth


@helper
def _solve_one(graph: _Components, table: _Table, first: int, size: int) -> None:
    whole = (1 << size) - 1
    for members in range(1, whole + 1):
        _describe(graph, table, first, members)
        part = table.first_part[members]
        if part == members:
            _best_move(graph, table, first, members)
        else:
            table.cost[members] = table.cost[part] + table.cost[members ^ part]
            table.move[members] = part
    table.depth[whole] = 0
    for members in range(whole, 0, -1):
        move, depth = table.move[members], table.depth[members]
        if depth >= 0 and move:
            if table.first_part[members] == members:
                _note_depth(graph, first, members, move, depth)
            table.depth[members ^ move] = depth + 1
            if graph.by_edges or table.first_part[members] != members:
                table.depth[move] = depth + 1


@kernel
def _solve_some(graph: _Components, table: _Table, component: int) -> int:
    """Solve from one component on, as many as one call's work allows, and return the next."""
    subsets = 0
    while component < len(graph.starts) - 1 and subsets < _SUBSETS_PER_CALL:
        size = graph.starts[component + 1] - graph.starts[component]
        _solve_one(graph, table, graph.starts[component], size)
        subsets += 1 << size
        component += 1
    return component


def depths_of_queries(instance: Instance, starts: np.ndarray, members: np.ndarray) -> np.ndarray:
    """Return how early the best tree asks each query of some tiny components; -1 for the others."""
    by_edges, bit = instance.queries == "edge", np.zeros(instance.n, np.int64)
    bit[members] = 1 << (np.arange(len(members)) - starts[:-1].repeat(np.diff(starts)))
    cost = instance.cost[instance.edge_ids] if by_edges else instance.cost.copy()
    arrays = instance.indptr, instance.indices, cost, instance.weight
    graph = _Components(*arrays, by_edges, starts, members, bit, np.full(len(cost), -1))
    around, first_part, move, depth = np.zeros((4, 1 << TINY), np.int64)
    weight, inside, best = np.zeros((3, 1 << TINY))
    table, component = _Table(around, weight, inside, first_part, best, move, depth), 0
    while component < len(starts) - 1:
        component = _solve_some(graph, table, component)
    if not by_edges:
        return graph.depth
    of_edges = np.full(len(instance.edges), -1)
    np.maximum.at(of_edges, instance.edge_ids, graph.depth)
    return of_edges
