"""Turning an edge cut of level 0 into a vertex separator, and improving it."""

from typing import NamedTuple

from gsp.kernels import heap_clear, heap_pop, heap_set, helper, inline
from gsp_plugins.multilevel.edge_cuts import MOST_PASSES
from gsp_plugins.multilevel.scoring import Goal, score_sides
from gsp_plugins.multilevel.workspace import SEPARATOR, Cut, Levels


class _Tally(NamedTuple):
    """The totals of a separator, seen from the side that is about to grow."""

    score: float
    cost: float
    growing: float
    shrinking: float


@helper
def cover(levels: Levels, cut: Cut) -> None:
    """Put one end of every cut edge in the separator: the one that covers more for its cost."""
    for vertex in range(levels.first[1]):
        if cut.crossing[vertex] == 0:
            continue
        for arc in range(levels.start[vertex], levels.start[vertex + 1]):
            other = levels.target[arc]
            if cut.side[vertex] + cut.side[other] == 1:
                ours = cut.crossing[vertex] * levels.cost[other]
                theirs = cut.crossing[other] * levels.cost[vertex]
                if ours > theirs or (ours == theirs and cut.side[vertex] == 0):
                    cut.side[vertex] = SEPARATOR
                else:
                    cut.side[other] = SEPARATOR


@inline
def _enqueue(levels: Levels, cut: Cut, vertex: int, shrinking: int, is_new: bool) -> None:
    """Queue a separator vertex. A new one is no longer a price for its queued neighbours."""
    gain = levels.cost[vertex]
    for arc in range(levels.start[vertex], levels.start[vertex + 1]):
        other = levels.target[arc]
        if cut.side[other] == shrinking:
            gain -= levels.cost[other]
        elif is_new and cut.side[other] == SEPARATOR:
            cut.gain[other] += levels.cost[vertex]
            heap_set(cut.heap, other, cut.gain[other])
    cut.gain[vertex] = gain
    heap_set(cut.heap, vertex, gain)


@inline
def _start_pass(levels: Levels, cut: Cut, goal: Goal, shrinking: int) -> _Tally:
    cost = growing_weight = shrinking_weight = 0.0
    for vertex in range(levels.first[1]):
        if cut.side[vertex] == SEPARATOR:
            cost += levels.cost[vertex]
            _enqueue(levels, cut, vertex, shrinking, False)
        elif cut.side[vertex] == shrinking:
            shrinking_weight += levels.weight[vertex]
        else:
            growing_weight += levels.weight[vertex]
    score = score_sides(goal, cost, growing_weight, shrinking_weight)
    return _Tally(score, cost, growing_weight, shrinking_weight)


@helper
def _push(levels: Levels, cut: Cut, goal: Goal, shrinking: int, patience: int) -> bool:
    """Sweep the separator into one side, keep the best point, and say whether it moved.

    A vertex that leaves the separator pulls its neighbours of the shrinking side into it.
    """
    best, cost, growing_weight, shrinking_weight = _start_pass(levels, cut, goal, shrinking)
    moved = kept = fruitless = 0
    while cut.heap.size[0] > 0 and fruitless < patience:
        vertex = heap_pop(cut.heap)
        cost -= cut.gain[vertex]
        growing_weight += levels.weight[vertex]
        cut.side[vertex] = 1 - shrinking
        cut.moves[moved] = vertex
        moved += 1
        for arc in range(levels.start[vertex], levels.start[vertex + 1]):
            other = levels.target[arc]
            if cut.side[other] == shrinking:
                cut.side[other] = SEPARATOR
                shrinking_weight -= levels.weight[other]
                _enqueue(levels, cut, other, shrinking, True)
                cut.moves[moved] = other
                moved += 1
        fruitless += 1
        score = score_sides(goal, cost, growing_weight, shrinking_weight)
        if score < best:
            best, kept, fruitless = score, moved, 0
    heap_clear(cut.heap)
    for move in range(moved - 1, kept - 1, -1):
        vertex = cut.moves[move]
        cut.side[vertex] = shrinking if cut.side[vertex] == SEPARATOR else SEPARATOR
    return kept > 0


@helper
def improve_separator(levels: Levels, cut: Cut, goal: Goal, patience: int) -> None:
    """Push the separator one way and then the other until neither helps."""
    for turn in range(MOST_PASSES):
        if not _push(levels, cut, goal, turn & 1, patience) and turn > 0:
            break
