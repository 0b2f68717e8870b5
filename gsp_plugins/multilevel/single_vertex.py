"""The best cut of level 0 that is a single vertex, by one depth-first search."""

import math

from gsp.kernels import helper, inline
from gsp_plugins.multilevel.scoring import Goal, burden, score
from gsp_plugins.multilevel.workspace import NONE, Cut, Levels, Scratch

_DEGREE_PREFERENCE = 1e-3  # Among vertices that split nothing off, hubs help later cuts most.
PEELING_SIZE = 64  # In larger pieces, one vertex at a time would take quadratic time.


@helper
def best_single_vertex(levels: Levels, cut: Cut, scratch: Scratch, goal: Goal) -> tuple[int, float]:
    """Return the vertex whose removal scores best, and that score. Overwrites the cut's gains."""
    path, depth, low, next_arc = scratch.queue, scratch.label, scratch.link, scratch.cursor
    # Per vertex: weight of its subtree, and total weight, burden and heaviest of what it cuts off.
    below, detached, burdens = scratch.amount, scratch.other_amount, scratch.third_amount
    heaviest = cut.gain
    for vertex in range(levels.first[1]):
        depth[vertex] = NONE
        next_arc[vertex] = levels.start[vertex]
        below[vertex] = levels.weight[vertex]
        detached[vertex] = burdens[vertex] = heaviest[vertex] = 0.0
    best, best_score = 0, math.inf
    balanced = goal.weight * (1 - goal.least_progress)
    top = path[0] = depth[0] = low[0] = 0
    while top >= 0:
        vertex = path[top]
        child = _next_child(levels, scratch, vertex)
        if child != NONE:
            top += 1
            path[top] = child
            depth[child] = low[child] = top
            continue
        rest = goal.weight - detached[vertex] - levels.weight[vertex]
        degree = levels.start[vertex + 1] - levels.start[vertex]
        cost = levels.cost[vertex] * (1 + _DEGREE_PREFERENCE / degree)
        largest = max(heaviest[vertex], rest)
        value = score(goal, cost, burdens[vertex] + burden(goal, rest), largest)
        may_be_cut = levels.first[1] <= PEELING_SIZE or largest <= balanced
        if value < best_score and may_be_cut:
            best, best_score = vertex, value
        top -= 1
        if top >= 0:
            parent = path[top]
            low[parent] = min(low[parent], low[vertex])
            below[parent] += below[vertex]
            if low[vertex] >= top:
                detached[parent] += below[vertex]
                burdens[parent] += burden(goal, below[vertex])
                heaviest[parent] = max(heaviest[parent], below[vertex])
    return best, best_score


@inline
def _next_child(levels: Levels, scratch: Scratch, vertex: int) -> int:
    """Return an unvisited neighbour or NONE, noting the shallowest visited one on the way."""
    depth, low, next_arc = scratch.label, scratch.link, scratch.cursor
    for arc in range(next_arc[vertex], levels.start[vertex + 1]):
        other = levels.target[arc]
        if depth[other] == NONE:
            next_arc[vertex] = arc + 1
            return other
        low[vertex] = min(low[vertex], depth[other])
    return NONE
