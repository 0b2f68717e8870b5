"""Finding one good cut of the piece in level 0."""

import math

import numpy as np

from gsp.kernels import glue, helper, inline, random_below
from gsp_plugins.multilevel.coarsening import coarsen
from gsp_plugins.multilevel.edge_cuts import Tally, improve, measure, project
from gsp_plugins.multilevel.scoring import Goal, burden, score
from gsp_plugins.multilevel.separators import cover, improve_separator
from gsp_plugins.multilevel.workspace import NONE, SEPARATOR, Levels, Scratch, Workspace

_COARSEST_SIZE = 16
_FORK_SHRINKAGE = 8  # Branches part at a level with this many times fewer vertices...
_LEAST_FORK_SIZE = 50  # ...but no fewer than this.
_LEAST_PATIENCE = 8
_SEPARATOR_PATIENCE = 3  # Times that of edge cuts: separators cross longer plateaus.
_HUB_DISCOUNT = 0.5


@inline
def _copy_sides(source: np.ndarray, destination: np.ndarray, first: int, last: int) -> None:
    for vertex in range(first, last):
        destination[vertex] = source[vertex]


@inline
def _patience(levels: Levels, level: int) -> int:
    """Return how many fruitless moves a pass on a level may make."""
    return _LEAST_PATIENCE + int(math.sqrt(levels.first[level + 1] - levels.first[level]))


@glue
def _grow_cut(work: Workspace, goal: Goal, level: int) -> Tally:
    """Grow a side from a random vertex across the whole level, and keep the best cut seen."""
    levels, cut = work.levels, work.cut
    first, last = levels.first[level], levels.first[level + 1]
    for vertex in range(first, last):
        cut.side[vertex] = 0
    cut.side[first + random_below(work.random, last - first)] = 1
    tally = measure(levels, cut, goal, level)
    return improve(levels, cut, goal, level, tally, _patience(levels, level), last - first)


@glue
def _descend(work: Workspace, goal: Goal, level: int, finest: int, tally: Tally) -> Tally:
    """Carry a cut from `level` down to `finest`, improving it at each level."""
    levels, cut = work.levels, work.cut
    for finer in range(level - 1, finest - 1, -1):
        project(levels, cut, finer)
        tally = improve(levels, cut, goal, finer, tally, _patience(levels, finer), 0)
    return tally


@glue
def _edge_cut(work: Workspace, goal: Goal, branches: int) -> None:
    """Leave a good edge cut of level 0 in ``work.cut``.

    The fine levels take most of the time, so all branches share them, and only the best cut
    of the level where they part is carried further down.
    """
    levels, cut = work.levels, work.cut
    fork_size = max(levels.first[1] // _FORK_SHRINKAGE, _LEAST_FORK_SIZE)
    fork = coarsen(levels, work.scratch, 0, fork_size, work.random)
    first, last = levels.first[fork], levels.first[fork + 1]
    best = math.inf
    for _ in range(branches):
        coarsest = coarsen(levels, work.scratch, fork, _COARSEST_SIZE, work.random)
        tally = _descend(work, goal, coarsest, fork, _grow_cut(work, goal, coarsest))
        if tally.score < best:
            best = tally.score
            _copy_sides(cut.side, work.kept_side, first, last)
    _copy_sides(work.kept_side, cut.side, first, last)
    _descend(work, goal, fork, 0, measure(levels, cut, goal, fork))


@helper
def flood(levels: Levels, side: np.ndarray, scratch: Scratch) -> int:
    """Find the components that a cut of level 0 leaves, and return how many there are.

    ``scratch.label`` gets each vertex's component (NONE in the separator), ``scratch.queue``
    their vertices one component after another, ``scratch.link`` where each one starts there,
    and ``scratch.amount`` their weights.
    """
    queue, component = scratch.queue, scratch.label
    for vertex in range(levels.first[1]):
        component[vertex] = NONE
    count = head = tail = scratch.link[0] = 0
    for origin in range(levels.first[1]):
        if component[origin] != NONE or side[origin] == SEPARATOR:
            continue
        component[origin] = count
        queue[tail] = origin
        tail += 1
        weight = 0.0
        while head < tail:
            vertex = queue[head]
            head += 1
            weight += levels.weight[vertex]
            for arc in range(levels.start[vertex], levels.start[vertex + 1]):
                other = levels.target[arc]
                if component[other] == NONE and side[other] == side[origin]:
                    component[other] = count
                    queue[tail] = other
                    tail += 1
        scratch.amount[count] = weight
        count += 1
        scratch.link[count] = tail
    return count


@glue
def _score_components(work: Workspace, goal: Goal, by_edges: bool) -> float:
    """Score the cut of level 0 by the components that it really leaves."""
    levels, cut = work.levels, work.cut
    cost = burdens = heaviest = 0.0
    for vertex in range(levels.first[1]):
        if by_edges:
            cost += cut.crossing[vertex] / 2
        elif cut.side[vertex] == SEPARATOR:
            cost += levels.cost[vertex]
    for component in range(flood(levels, cut.side, work.scratch)):
        burdens += burden(goal, work.scratch.amount[component])
        heaviest = max(heaviest, work.scratch.amount[component])
    return score(goal, cost, burdens, heaviest)


@helper
def _price_arcs(levels: Levels, share: np.ndarray) -> None:
    """Make edge cuts imitate separators: an arc costs what its cheaper end does.

    One hub covers many arcs at once, so its cost is spread over a share of them.
    """
    for vertex in range(levels.first[1]):
        degree = levels.start[vertex + 1] - levels.start[vertex]
        share[vertex] = np.ceil(levels.cost[vertex] / (1 + _HUB_DISCOUNT * (degree - 1)))
    for vertex in range(levels.first[1]):
        for arc in range(levels.start[vertex], levels.start[vertex + 1]):
            levels.strength[arc] = min(share[vertex], share[levels.target[arc]])


@glue
def try_cut(work: Workspace, goal: Goal, by_edges: bool, branches: int, best: float) -> float:
    """Find one more cut. If it beats the score `best`, keep it in ``work.best_side``."""
    levels, cut = work.levels, work.cut
    if not by_edges:
        _price_arcs(levels, work.scratch.amount)
    _edge_cut(work, goal, branches)
    if not by_edges:
        cover(levels, cut)
        improve_separator(levels, cut, goal, _SEPARATOR_PATIENCE * _patience(levels, 0))
    value = _score_components(work, goal, by_edges)
    if value < best:
        _copy_sides(cut.side, work.best_side, 0, levels.first[1])
    return min(value, best)
