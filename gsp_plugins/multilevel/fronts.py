"""Separators of level 0 that are fronts of a breadth-first search.

On a lattice the best separators run diagonally. They cut many edges for each vertex, so no cover of
a small edge cut comes near them, but a front that starts from a far corner is just that.
"""

import math

from gsp.kernels import helper, inline
from gsp_plugins.multilevel.scoring import Goal, score_sides
from gsp_plugins.multilevel.workspace import SEPARATOR, Cut, Levels, Scratch


@inline
def _mark(cut: Cut, scratch: Scratch, begin: int, end: int, side: int) -> None:
    for position in range(begin, end):
        cut.side[scratch.queue[position]] = side


@helper
def best_front(
    levels: Levels, cut: Cut, scratch: Scratch, goal: Goal, origin: int
) -> tuple[float, int]:
    """Leave the best front of a search in the cut. Return its score, and the last vertex reached.

    The front is the queue of the search, so it parts what was visited from what was not seen.
    """
    size, queue = levels.first[1], scratch.queue
    for vertex in range(size):
        cut.side[vertex] = 0
    cut.side[origin], queue[0], tail = SEPARATOR, origin, 1
    cost, visited, unseen = levels.cost[origin], 0.0, goal.weight - levels.weight[origin]
    best, best_head, best_tail = math.inf, 0, 1
    for head in range(size):
        vertex = queue[head]
        cost -= levels.cost[vertex]
        visited += levels.weight[vertex]
        for arc in range(levels.start[vertex], levels.start[vertex + 1]):
            other = levels.target[arc]
            if cut.side[other] == 0:
                cut.side[other], queue[tail] = SEPARATOR, other
                tail += 1
                cost += levels.cost[other]
                unseen -= levels.weight[other]
        if tail == size:
            break
        score = score_sides(goal, cost, visited, unseen)
        if score < best:
            best, best_head, best_tail = score, head + 1, tail
    _mark(cut, scratch, 0, best_head, 1)
    _mark(cut, scratch, best_tail, size, 0)
    return best, queue[size - 1]
