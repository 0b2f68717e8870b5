"""Growing and improving an edge cut of one level, by Fiduccia-Mattheyses passes."""

from typing import NamedTuple

from gsp.kernels import heap_clear, heap_pop, heap_set, helper, inline
from gsp_plugins.multilevel.scoring import Goal, score_sides
from gsp_plugins.multilevel.workspace import Cut, Levels

MOST_PASSES = 8


class Tally(NamedTuple):
    """The totals of an edge cut."""

    score: float
    cost: float
    weight: float  # Of side 1.


@inline
def _weigh_arcs(levels: Levels, cut: Cut, vertex: int) -> float:
    """Set the vertex's crossing strength and gain from scratch; return the former."""
    crossing = total = 0.0
    for arc in range(levels.start[vertex], levels.start[vertex + 1]):
        total += levels.strength[arc]
        if cut.side[levels.target[arc]] != cut.side[vertex]:
            crossing += levels.strength[arc]
    cut.crossing[vertex] = crossing
    cut.gain[vertex] = 2 * crossing - total
    return crossing


@helper
def measure(levels: Levels, cut: Cut, goal: Goal, level: int) -> Tally:
    """Bring the cut up to date after the sides of a level were overwritten."""
    cost = weight = 0.0
    for vertex in range(levels.first[level], levels.first[level + 1]):
        cost += _weigh_arcs(levels, cut, vertex) / 2
        weight += cut.side[vertex] * levels.weight[vertex]
    return Tally(score_sides(goal, cost, weight, goal.weight - weight), cost, weight)


@helper
def project(levels: Levels, cut: Cut, level: int) -> None:
    """Copy the cut from the level above, looking only at the arcs of its boundary."""
    first, last = levels.first[level], levels.first[level + 1]
    for vertex in range(first, last):
        cut.side[vertex] = cut.side[levels.coarse[vertex]]
        cut.crossing[vertex] = 0
    for vertex in range(first, last):
        if cut.crossing[levels.coarse[vertex]] > 0:
            _weigh_arcs(levels, cut, vertex)


@inline
def _flip(levels: Levels, cut: Cut, vertex: int, requeue: bool) -> None:
    """Move a vertex across. Gains are kept right only where the crossing strength is not 0."""
    left = cut.side[vertex]
    cut.side[vertex] = 1 - left
    cut.crossing[vertex] -= cut.gain[vertex]
    cut.gain[vertex] = -cut.gain[vertex]
    for arc in range(levels.start[vertex], levels.start[vertex + 1]):
        other = levels.target[arc]
        change = levels.strength[arc] if cut.side[other] == left else -levels.strength[arc]
        if cut.crossing[other] == 0:
            _weigh_arcs(levels, cut, other)
        else:
            cut.crossing[other] += change
            cut.gain[other] += 2 * change
        if requeue and change > 0:
            heap_set(cut.heap, other, cut.gain[other])


@helper
def push(
    levels: Levels, cut: Cut, goal: Goal, level: int, best: Tally, source: int, patience: int
) -> Tally:
    """Move vertices off side `source`, best gain first, and keep the best prefix of the moves."""
    for vertex in range(levels.first[level], levels.first[level + 1]):
        if cut.crossing[vertex] > 0 and cut.side[vertex] == source:
            heap_set(cut.heap, vertex, cut.gain[vertex])
    cost, weight = best.cost, best.weight
    moved = kept = 0
    while cut.heap.size[0] > 0 and moved - kept < patience:
        vertex = heap_pop(cut.heap)
        cost -= cut.gain[vertex]
        weight += (1 - 2 * source) * levels.weight[vertex]
        _flip(levels, cut, vertex, True)
        cut.moves[moved] = vertex
        moved += 1
        score = score_sides(goal, cost, weight, goal.weight - weight)
        if score < best.score:
            best, kept = Tally(score, cost, weight), moved
    heap_clear(cut.heap)
    for move in range(moved - 1, kept - 1, -1):
        if cut.crossing[cut.moves[move]] == 0:
            _weigh_arcs(levels, cut, cut.moves[move])
        _flip(levels, cut, cut.moves[move], False)
    return best


@helper
def improve(
    levels: Levels, cut: Cut, goal: Goal, level: int, best: Tally, patience: int, growth: int
) -> Tally:
    """Push the cut one way and then the other until neither helps.

    The first pass, which grows side 1, goes on for `growth` more fruitless moves.
    """
    failures = 0
    for turn in range(MOST_PASSES):
        before = best.score
        best = push(levels, cut, goal, level, best, turn & 1, patience + growth)
        failures = 0 if best.score < before else failures + 1
        growth = 0
        if failures == 2 or (failures == 1 and turn > 0):
            break
    return best
